//===- Process.cpp - Runs a program and keeps its output ------------------===//

#include "Process.h"

#include "ant/Report/Files.h"

#include "llvm/Support/Errno.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;

namespace ant::check {
namespace {

/// A file in memory for one output stream of a child.
class Capture {
public:
  Capture() : FD(memfd_create("ant-check", MFD_CLOEXEC)) {}
  Capture(const Capture &) = delete;
  Capture &operator=(const Capture &) = delete;
  ~Capture() {
    if (FD >= 0)
      close(FD);
  }

  int descriptor() const { return FD; }

  std::string text() const {
    std::string Text;
    char Chunk[1 << 16];
    for (ssize_t Size;
         (Size = pread(FD, Chunk, sizeof Chunk, Text.size())) > 0;)
      Text.append(Chunk, Size);
    return Text;
  }

private:
  int FD;
};

} // namespace

Expected<ProcessResult> runProcess(ArrayRef<std::string> Arguments,
                                   const std::string &Directory) {
  auto CannotRun = [&](int Code) {
    return failure("cannot run '" + Arguments.front() +
                   "': " + sys::StrError(Code));
  };
  Capture Output, Errors;
  if (Output.descriptor() < 0 || Errors.descriptor() < 0)
    return CannotRun(errno);

  std::vector<char *> Pointers;
  for (const std::string &Argument : Arguments)
    Pointers.push_back(const_cast<char *>(Argument.c_str()));
  Pointers.push_back(nullptr);

  posix_spawn_file_actions_t Actions;
  posix_spawn_file_actions_init(&Actions);
  posix_spawn_file_actions_adddup2(&Actions, Output.descriptor(),
                                   STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&Actions, Errors.descriptor(),
                                   STDERR_FILENO);
  posix_spawn_file_actions_addopen(&Actions, STDIN_FILENO, "/dev/null",
                                   O_RDONLY, 0);
  posix_spawn_file_actions_addchdir_np(&Actions, Directory.c_str());
  pid_t Child = 0;
  int Code = posix_spawn(&Child, Pointers.front(), &Actions, nullptr,
                         Pointers.data(), environ);
  posix_spawn_file_actions_destroy(&Actions);
  if (Code != 0)
    return CannotRun(Code);

  int Status = 0;
  if (sys::RetryAfterSignal(-1, ::waitpid, Child, &Status, 0) < 0)
    return CannotRun(errno);
  return ProcessResult{WIFEXITED(Status) ? WEXITSTATUS(Status)
                                         : -WTERMSIG(Status),
                       Output.text(), Errors.text()};
}

} // namespace ant::check
