//===- EntryList.h - The names after `entry=` -------------------*- C++ -*-===//

#ifndef ANT_ANALYSIS_ENTRYLIST_H
#define ANT_ANALYSIS_ENTRYLIST_H

#include "llvm/ADT/StringExtras.h"

#include <string>
#include <vector>

namespace ant {

/// Adds the names of \p List, which has commas between them. False if one is
/// empty.
inline bool addEntries(llvm::StringRef List,
                       std::vector<std::string> &Entries) {
  llvm::SmallVector<llvm::StringRef> Names;
  List.split(Names, ',');
  for (llvm::StringRef Name : Names) {
    if (Name.trim().empty())
      return false;
    Entries.push_back(Name.trim().str());
  }
  return true;
}

} // namespace ant

#endif // ANT_ANALYSIS_ENTRYLIST_H
