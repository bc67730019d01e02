//===- Files.cpp - Reading and writing the files of a report --------------===//

#include "ant/Report/Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace ant {

Error failure(const Twine &Message) {
  return createStringError(inconvertibleErrorCode(), Message);
}

/// The byte-order mark of UTF-16 text that starts with an ASCII character but
/// has no mark of its own, or else nothing.
static StringRef missingUTF16Mark(StringRef Bytes) {
  if (Bytes.size() < 2 || (Bytes[0] == 0) == (Bytes[1] == 0))
    return "";
  return Bytes[0] == 0 ? "\xFE\xFF" : "\xFF\xFE";
}

Expected<std::string> readTextFile(StringRef Path) {
  auto Buffer = MemoryBuffer::getFileAsStream(Path);
  if (!Buffer)
    return failure("cannot read '" + Path +
                   "': " + Buffer.getError().message());
  StringRef Stored = (*Buffer)->getBuffer();
  std::string Text = (missingUTF16Mark(Stored) + Stored).str();
  ArrayRef<char> Bytes(Text.data(), Text.size());
  if (hasUTF16ByteOrderMark(Bytes)) {
    std::string Converted;
    if (!convertUTF16ToUTF8String(Bytes, Converted) ||
        Converted.find('\0') != std::string::npos)
      return failure("cannot read '" + Path +
                     "': it is neither UTF-8 nor UTF-16");
    Text = std::move(Converted);
  }
  while (StringRef(Text).starts_with("\xEF\xBB\xBF"))
    Text.erase(0, 3);
  return Text;
}

static std::error_code writeAndClose(int FD, StringRef Text) {
  raw_fd_ostream OS(FD, /*shouldClose=*/true);
  OS << Text;
  OS.close();
  std::error_code EC = OS.error();
  OS.clear_error();
  return EC;
}

static std::error_code writeToStandardOutput(StringRef Text) {
  outs() << Text;
  outs().flush();
  std::error_code EC = outs().error();
  outs().clear_error();
  return EC;
}

static std::error_code replaceFile(StringRef Path, StringRef Text) {
  int FD = -1;
  sys::fs::file_status Status;
  bool Exists = !sys::fs::status(Path, Status);
  if (Exists && !sys::fs::is_regular_file(Status)) {
    std::error_code EC = sys::fs::openFileForWrite(Path, FD);
    return EC ? EC : writeAndClose(FD, Text);
  }

  SmallString<256> Target;
  if (!Exists || sys::fs::real_path(Path, Target))
    Target = Path;
  // The path may hold `%`, so only the suffix goes through the pattern.
  SmallString<16> Suffix;
  sys::fs::createUniquePath(".tmp-%%%%%%%%%%", Suffix, /*MakeAbsolute=*/false);
  std::string Temporary = (Target + Suffix).str();
  if (std::error_code EC =
          sys::fs::openFileForWrite(Temporary, FD, sys::fs::CD_CreateNew))
    return EC;
  std::error_code EC = writeAndClose(FD, Text);
  if (!EC && Exists)
    EC = sys::fs::setPermissions(Temporary, Status.permissions());
  if (!EC)
    EC = sys::fs::rename(Temporary, Target);
  if (EC)
    consumeError(errorCodeToError(sys::fs::remove(Temporary)));
  return EC;
}

Error writeTextFile(StringRef Path, StringRef Text) {
  if (std::error_code EC = Path == "-" || Path == "/dev/stdout"
                               ? writeToStandardOutput(Text)
                               : replaceFile(Path, Text))
    return failure("cannot write '" + Path + "': " + EC.message());
  return Error::success();
}

std::string resolvePath(StringRef Directory, StringRef Path) {
  SmallString<256> Result(sys::path::is_absolute(Path) ? "" : Directory);
  sys::path::append(Result, Path);
  sys::path::remove_dots(Result, /*remove_dot_dot=*/true);
  return std::string(Result);
}

std::string validUTF8(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

std::string digestOf(StringRef Text) {
  auto Hash = SHA256::hash(arrayRefFromStringRef(Text));
  return toHex(ArrayRef<uint8_t>(Hash).take_front(16), /*LowerCase=*/true);
}

} // namespace ant
