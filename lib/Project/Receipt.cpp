//===- Receipt.cpp - What the plugin hands back to ant-check --------------===//

#include "ant/Project/Receipt.h"

#include "ant/Project/Encoding.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace ant {

std::string Receipt::encode() const {
  Encoder Out;
  Out.number(Inputs.size());
  for (const auto &[Path, State] : Inputs) {
    Out.text(Path);
    Out.number(State);
  }
  Out.numbers(Questions);
  Out.number(IsFinal);
  Out.text(Summary);
  Out.text(Bitcode);
  return std::move(Out.Bytes);
}

std::optional<Receipt> Receipt::decode(StringRef Bytes) {
  Decoder In(Bytes);
  Receipt Read;
  Read.Inputs.resize(In.count());
  for (auto &[Path, State] : Read.Inputs) {
    Path = In.text();
    State = In.number();
  }
  In.numbers(Read.Questions);
  Read.IsFinal = In.number() != 0;
  Read.Summary = In.text();
  Read.Bitcode = In.text();
  return In.isDone() ? std::optional(std::move(Read)) : std::nullopt;
}

uint64_t stateOfPath(const std::string &Path) {
  if (sys::fs::is_directory(Path))
    return Receipt::Directory;
  // To read a pipe or a device could take for ever.
  if (!sys::fs::is_regular_file(Path))
    return Receipt::Missing;
  auto Content = MemoryBuffer::getFile(Path, /*IsText=*/false,
                                       /*RequiresNullTerminator=*/false,
                                       /*IsVolatile=*/true);
  return Content ? hashOf((*Content)->getBuffer()) : Receipt::Missing;
}

} // namespace ant
