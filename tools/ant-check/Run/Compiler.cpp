//===- Compiler.cpp - Runs Clang with the plugin on one file --------------===//

#include "Run/Compiler.h"

#include "Installation.h"
#include "Run/Process.h"
#include "Run/Refusals.h"
#include "ant/Project/Encoding.h"
#include "ant/Report/Files.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

using namespace llvm;

namespace ant::check {

Expected<Compiler> Compiler::create(const char *Argv0) {
  Compiler Result;
  if (Error E = findPlugin(Argv0).moveInto(Result.Plugin))
    return E;
  if (Error E = findLLVMTool("clang").moveInto(Result.Clang))
    return failure(toString(std::move(E)) + ", which reads the source files");
  return Result;
}

uint64_t Compiler::identity() const {
  Encoder Parts;
  for (const std::string &Program :
       {Clang, Plugin, std::string("/proc/self/exe")})
    Parts.number(stateOfPath(Program));
  for (StringRef Sibling : {"/libANTClang.so", "/libANTCore.so"})
    Parts.number(stateOfPath((sys::path::parent_path(Plugin) + Sibling).str()));
  // Clang itself may be a small program in front of its libraries.
  if (sys::fs::file_status Status; !sys::fs::status(Clang, Status))
    Parts.number(sys::toTimeT(Status.getLastModificationTime()));
  for (StringRef Variable :
       {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "CCC_OVERRIDE_OPTIONS",
        "SDKROOT", "SOURCE_DATE_EPOCH"})
    Parts.text(sys::Process::GetEnv(Variable).value_or(""));
  return hashOf(Parts.Bytes);
}

static FailedFile describeFailure(const Job &J, const ProcessResult &Clang) {
  // Clang reports errors with 1, and a crash that it catches with other codes.
  bool Crashed = Clang.Status != 1 ||
                 StringRef(Clang.Errors).contains("frontend command failed");
  return {J.File,
          Crashed ? "Clang crashed or was killed" : "it does not compile",
          Clang.Errors};
}

static void readSuccess(const Job &J, ProcessResult Ran, Answer &Result) {
  std::optional<Receipt> Seen = Receipt::decode(Ran.Third);
  // A plugin that cannot run says so, but never fails a compilation.
  if (!Seen) {
    Result.Failure = {
        J.File,
        StringRef(Ran.Errors).contains("warning: ANT checks no loops")
            ? "the plugin does not load"
            : "Clang did not run the plugin on it",
        Ran.Errors};
    return;
  }
  Result.Seen = std::move(*Seen);
  Result.Report = std::move(Ran.Output);
  if (size_t Start = std::min(Ran.Errors.find("ANT trace: loop"),
                              Ran.Errors.find("ANT trace: recursion"));
      Start != std::string::npos)
    Result.Trace = Ran.Errors.substr(Start);
}

Answer Compiler::run(const Job &J, ArrayRef<std::string> PluginArguments,
                     int Shared) const {
  Answer Result;
  Result.Flags = J.Flags;
  if (!J.Obstacle.empty())
    Result.Failure = {J.File, J.Obstacle, ""};

  // Only Clang knows which flags it lacks for this target and language.
  while (!Result.Failure) {
    // Ours come first, or a last flag that lacks its value would take one.
    // -Wno-everything also lets pass what Clang refuses and GCC only warns of.
    std::vector<std::string> Arguments{
        Clang,
        "-fsyntax-only",
        "-w",
        "-Wno-everything",
        "-fno-crash-diagnostics",
        "-ferror-limit=20",
        "-fplugin=" + Plugin,
        "-fplugin-arg-ant-report=/dev/stdout",
        ("-fplugin-arg-ant-receipt=" + ThirdOutput).str()};
    for (const std::string &Argument : PluginArguments)
      Arguments.push_back("-fplugin-arg-ant-" + Argument);
    append_range(Arguments, Result.Flags);
    Arguments.insert(Arguments.end(), {"--", J.Spelling});
    Expected<ProcessResult> Ran = runProcess(Arguments, J.Directory, Shared);
    if (!Ran) {
      Result.Failure = {J.File, toString(Ran.takeError()), ""};
      break;
    }
    if (Ran->Status == 0) {
      readSuccess(J, std::move(*Ran), Result);
      break;
    }
    std::vector<std::string> Refused =
        removeRefusedFlags(Result.Flags, Ran->Errors);
    if (Refused.empty() &&
        !addGCCHeaders(Result.Flags, Ran->Errors, Clang, J.Directory))
      Result.Failure = describeFailure(J, *Ran);
    append_range(Result.RefusedFlags, Refused);
  }
  return Result;
}

} // namespace ant::check
