//===- SharedReport.cpp - One report for many compilers -------------------===//
///
/// \file
/// A compiler locks the report, drops the records of its translation unit, adds
/// the new ones, and renames the result into place. A reader needs no lock, and
/// a compiler that is killed leaves the old report whole.
///
//===----------------------------------------------------------------------===//

#include "ant/Report/Files.h"
#include "ant/Report/JSONReport.h"

#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

#include <sys/file.h>
#include <unistd.h>

using namespace llvm;

namespace ant {
namespace {

/// Holds the lock on the file that a path names now. It uses flock(), since
/// LLVM's file locks do not keep the threads of one process apart.
class LockedFile {
public:
  LockedFile() = default;
  LockedFile(const LockedFile &) = delete;
  LockedFile &operator=(const LockedFile &) = delete;
  ~LockedFile() { release(); }

  std::error_code acquire(StringRef Path) {
    // The holder before us may have renamed another file over the locked one.
    do {
      release();
      if (std::error_code EC = sys::fs::openFileForReadWrite(
              Path, FD, sys::fs::CD_OpenAlways, sys::fs::OF_None))
        return EC;
      if (sys::RetryAfterSignal(-1, ::flock, FD, LOCK_EX) != 0)
        return {errno, std::generic_category()};
      if (std::error_code EC = sys::fs::status(FD, Status))
        return EC;
    } while (!isNamedBy(Path));
    return {};
  }

  ErrorOr<std::unique_ptr<MemoryBuffer>> read() const {
    return MemoryBuffer::getOpenFile(FD, "", Status.getSize(),
                                     /*RequiresNullTerminator=*/false);
  }

private:
  bool isNamedBy(StringRef Path) const {
    sys::fs::file_status Named;
    return !sys::fs::status(Path, Named) && sys::fs::equivalent(Status, Named);
  }

  void release() {
    if (FD >= 0)
      ::close(FD);
    FD = -1;
  }

  int FD = -1;
  sys::fs::file_status Status;
};

} // namespace

static Error cannotWrite(StringRef Path, std::error_code EC) {
  return failure("cannot write '" + Path + "': " + EC.message());
}

/// \p Report with \p Records in place of the records of \p Unit. Lines that are
/// no records of any unit go too.
static std::string replaceRecords(StringRef Report, StringRef Unit,
                                  StringRef Records) {
  constexpr StringLiteral UnitKey = ",\"unit\":";
  std::string Ending;
  raw_string_ostream(Ending) << UnitKey << json::Value(validUTF8(Unit)) << '}';
  std::string Result;
  Result.reserve(Report.size() + Records.size());
  while (!Report.empty()) {
    auto [Line, Rest] = Report.split('\n');
    Report = Rest;
    if (Line.ends_with(Ending))
      Result += std::exchange(Records, "");
    else if (Line.starts_with("{\"version\":") && Line.ends_with("\"}") &&
             Line.rfind(UnitKey) != StringRef::npos)
      Result.append(Line.begin(), Line.end()).push_back('\n');
  }
  Result += Records;
  return Result;
}

static Error updateSharedFile(StringRef Path, StringRef Unit,
                              StringRef Records) {
  LockedFile File;
  if (std::error_code EC = File.acquire(Path))
    return cannotWrite(Path, EC);
  auto Old = File.read();
  if (!Old)
    return cannotWrite(Path, Old.getError());
  std::string New = replaceRecords((*Old)->getBuffer(), Unit, Records);
  return New == (*Old)->getBuffer() ? Error::success()
                                    : writeTextFile(Path, New);
}

static Error updateDirectory(StringRef Directory, StringRef Unit,
                             StringRef Records) {
  if (std::error_code EC = sys::fs::create_directories(Directory))
    return cannotWrite(Directory, EC);
  // The digest keeps apart files of one name in different directories.
  SmallString<256> Path(Directory);
  sys::path::append(Path, sys::path::filename(Unit).take_front(200) + "-" +
                              digestOf(Unit).substr(0, 12) + ".json");
  return writeTextFile(Path, Records);
}

Error updateJSONReport(StringRef Path, StringRef Unit,
                       ArrayRef<Finding> Findings) {
  std::string Records;
  raw_string_ostream OS(Records);
  for (Finding F : Findings) {
    F.Unit = Unit;
    printJSONReport(OS, F);
  }
  if (Path.ends_with("/") || sys::fs::is_directory(Path))
    return updateDirectory(Path, Unit, Records);
  if (Path == "-" || Path == "/dev/stdout" ||
      (sys::fs::exists(Path) && !sys::fs::is_regular_file(Path)))
    return writeTextFile(Path, Records);
  return updateSharedFile(Path, Unit, Records);
}

} // namespace ant
