//===- Process.cpp - Runs a program and keeps its output ------------------===//

#include "Run/Process.h"

#include "Run/Progress.h"
#include "ant/Report/Files.h"

#include "llvm/Support/Errno.h"

#include <csignal>
#include <fcntl.h>
#include <mutex>
#include <set>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <thread>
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

struct Children {
  std::mutex Lock;
  std::set<pid_t> Running;
};

} // namespace

/// Never destroyed, since a signal may come while the process exits.
static Children &children() {
  static auto *const All = new Children;
  return *All;
}

static void awaitSignal(sigset_t Signals) {
  int Signal = 0;
  sigwait(&Signals, &Signal);
  // The lock is kept, so that no child starts and none counts as having failed.
  children().Lock.lock();
  for (pid_t Child : children().Running)
    kill(Child, SIGKILL);
  for (pid_t Child : children().Running)
    waitpid(Child, nullptr, 0);
  Progress::clearLine();
  signal(Signal, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &Signals, nullptr);
  raise(Signal);
}

void stopChildrenOnSignals() {
  sigset_t Signals;
  sigemptyset(&Signals);
  sigaddset(&Signals, SIGINT);
  sigaddset(&Signals, SIGTERM);
  // `nohup` is heeded.
  if (struct sigaction Now{};
      sigaction(SIGHUP, nullptr, &Now) == 0 && Now.sa_handler != SIG_IGN)
    sigaddset(&Signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &Signals, nullptr);
  std::thread(awaitSignal, Signals).detach();
  // A limit on the size of files is then an error like a full disk.
  signal(SIGXFSZ, SIG_IGN);
}

/// Returns an error number, or 0.
static int spawnAndWait(char *const *Arguments,
                        const posix_spawn_file_actions_t &Actions,
                        int &Status) {
  posix_spawnattr_t Attributes;
  posix_spawnattr_init(&Attributes);
  sigset_t None;
  sigemptyset(&None);
  posix_spawnattr_setsigmask(&Attributes, &None);
  posix_spawnattr_setflags(&Attributes, POSIX_SPAWN_SETSIGMASK);
  std::unique_lock<std::mutex> Guard(children().Lock);
  pid_t Child = 0;
  int Code = posix_spawn(&Child, Arguments[0], &Actions, &Attributes, Arguments,
                         environ);
  posix_spawnattr_destroy(&Attributes);
  if (Code != 0)
    return Code;
  children().Running.insert(Child);
  Guard.unlock();
  // Its number stays taken for as long as it is listed.
  siginfo_t Ended;
  sys::RetryAfterSignal(-1, ::waitid, P_PID, Child, &Ended, WEXITED | WNOWAIT);
  Guard.lock();
  children().Running.erase(Child);
  return sys::RetryAfterSignal(-1, ::waitpid, Child, &Status, 0) < 0 ? errno
                                                                     : 0;
}

Expected<ProcessResult> runProcess(ArrayRef<std::string> Arguments,
                                   const std::string &Directory, int Shared) {
  auto CannotRun = [&](int Code) {
    return failure("cannot run '" + Arguments.front() +
                   "': " + sys::StrError(Code));
  };
  Capture Output, Errors, Third;
  if (Output.descriptor() < 0 || Errors.descriptor() < 0 ||
      Third.descriptor() < 0)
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
  posix_spawn_file_actions_adddup2(&Actions, Third.descriptor(), 3);
  if (Shared >= 0)
    posix_spawn_file_actions_adddup2(&Actions, Shared, 4);
  posix_spawn_file_actions_addopen(&Actions, STDIN_FILENO, "/dev/null",
                                   O_RDONLY, 0);
  posix_spawn_file_actions_addchdir_np(&Actions, Directory.c_str());
  int Status = 0;
  int Code = spawnAndWait(Pointers.data(), Actions, Status);
  posix_spawn_file_actions_destroy(&Actions);
  if (Code != 0)
    return CannotRun(Code);
  return ProcessResult{WIFEXITED(Status) ? WEXITSTATUS(Status)
                                         : -WTERMSIG(Status),
                       Output.text(), Errors.text(), Third.text()};
}

} // namespace ant::check
