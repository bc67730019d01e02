//===- Display.cpp - Text as it is shown to a person ----------------------===//

#include "Display.h"

#include "llvm/ADT/Twine.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;

namespace ant::check {

static bool isControl(UTF32 Code) {
  return (Code < 0x20 && Code != '\t') || (Code >= 0x7F && Code < 0xA0) ||
         (Code >= 0x202A && Code <= 0x202E) ||
         (Code >= 0x2066 && Code <= 0x2069);
}

std::string printable(StringRef Text) {
  std::string Result;
  for (const UTF8 *At = Text.bytes_begin(); At != Text.bytes_end();) {
    const UTF8 *Next = At;
    UTF32 Code = 0;
    bool Valid = convertUTF8Sequence(&Next, Text.bytes_end(), &Code,
                                     strictConversion) == conversionOK;
    if (Valid && !isControl(Code))
      Result.append(At, Next);
    else
      Result += "\xEF\xBF\xBD";
    At = Valid ? Next : At + 1;
  }
  return Result;
}

std::string counted(size_t Count, StringRef Noun) {
  return (Twine(Count) + " " + Noun + (Count == 1 ? "" : "s")).str();
}

} // namespace ant::check
