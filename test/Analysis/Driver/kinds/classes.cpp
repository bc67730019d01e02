// C++: containers, lambdas, exceptions and operators.
// At this level, a loop without a warning is proved to terminate.
// RUN: %verify -fplugin-arg-ant-level=unproved %s

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <functional>
#include <istream>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <queue>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

void use(long);

int backwards(const std::vector<int> &v) {
  int odd = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  for (auto i = v.size() - 1; i >= 0; --i)
    odd ^= i;
  return odd;
}

int backwardsChecked(const std::vector<int> &v) {
  int odd = 0;
  for (auto i = v.size() - 1; i >= 0; --i)
    odd ^= v.at(i);
  return odd;
}

void pairsRepaired(const std::vector<int> &v) {
  for (std::size_t i = 1; i < v.size(); ++i)
    use(i);
}

int forgetsToPop(std::vector<int> &stack) {
  int odd = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while (!stack.empty())
    odd ^= stack.back();
  return odd;
}

int forgetsToPopQueue(std::queue<int> &queue) {
  int odd = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while (!queue.empty())
    odd ^= queue.front();
  return odd;
}

void eraseWithoutElse(std::vector<int> &v) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (auto it = v.begin(); it != v.end();)
    if (*it == 0)
      it = v.erase(it);
}

void eraseFromListRepaired(std::list<int> &l) {
  for (auto it = l.begin(); it != l.end();)
    it = *it ? std::next(it) : l.erase(it);
}

void discardedNext(const std::list<int> &l) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (auto it = l.begin(); it != l.end(); std::next(it)) {
  }
}

void narrowPosition(const std::string &text) {
  unsigned at = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while ((at = text.find(',', at)) != std::string::npos)
    ++at;
}

void trimView(std::string_view text) {
  while (!text.empty() && text.front() == ' ')
    text.remove_prefix(1);
}

void discardedSubstring(std::string_view text) {
  // expected-warning@+1 {{[ant-diverges]}}
  while (!text.empty() && text.front() == ' ')
    text.substr(1);
}

void pieces(std::string_view text, std::size_t width) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (!text.empty())
    text.remove_prefix(std::min(width, text.size()));
}

void batches(std::size_t count, std::size_t threads) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (std::size_t i = 0; i < count; i += count / threads)
    use(i);
}

void batchesRepaired(int count, int threads) {
  for (int i = 0; i < count; i += std::max(1, count / threads))
    use(i);
}

void capturedByValue() {
  int i = 0;
  auto next = [i]() mutable { i = 1; };
  // expected-warning@+1 {{[ant-diverges]}}
  while (i < 1)
    next();
}

void capturedByReference() {
  int i = 0;
  auto next = [&i] { ++i; };
  while (i < 10)
    next();
}

void throughFunction() {
  int i = 0;
  std::function<void()> next = [&i] { ++i; };
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a call through a pointer}}
  while (i < 10)
    next();
}

void resetThroughFunction(std::function<void()> &hook) {
  int i = 0;
  hook = [&i] { i = 0; };
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a call through a pointer}}
  for (; i < 10; ++i)
    hook();
}

static void advanceCopy(int at) { ++at; }
void passedByValue(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; i < n; advanceCopy(i)) {
  }
}

void referenceToCounter(int n) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int i = 0; i < n; ++i) {
    int &same = i;
    same = 0;
  }
}

void bindingToCounter(int n) {
  std::pair<int, int> range{0, n};
  auto &[at, end] = range;
  while (range.first < range.second)
    ++at;
}

void bindingToCopy(int n) {
  std::pair<int, int> range{0, n};
  auto [at, end] = range;
  // expected-warning@+1 {{[ant-diverges]}}
  while (range.first < range.second)
    at = end;
}

void leavesByThrow(unsigned n) {
  for (std::uint8_t i = 0; i < n; ++i)
    if (i == 255)
      throw std::length_error("too many");
}

void retriesOnThrow(int n) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{neither a ranking function nor a witness was found}}
  for (int i = 0; i < n;) {
    try {
      use(i);
      ++i;
    } catch (...) {
    }
  }
}

void stepsInHandler() {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{what '__cxa_begin_catch' returns}}
  for (int i = 0; i < 3;) {
    try {
      throw 1;
    } catch (int step) {
      i += step;
    }
  }
}

void resetsInHandler() {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{neither a ranking function nor a witness was found}}
  for (int i = 0; i < 3; ++i) {
    try {
      use(i);
    } catch (...) {
      i = 0;
    }
  }
}

struct Step {
  int &counter;
  ~Step() { ++counter; }
};
void stepsInDestructor() {
  for (int i = 0; i < 10;)
    Step step{i};
}

struct Undo {
  int &counter;
  ~Undo() { --counter; }
};
void undoneInDestructor() {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; i < 10; ++i)
    Undo undo{i};
}

struct Cursor {
  int at;
  Cursor operator++() const { return {at + 1}; }
  bool operator!=(Cursor other) const { return at != other.at; }
  int operator*() const { return at; }
};
struct Span {
  Cursor begin() const { return {0}; }
  Cursor end() const { return {5}; }
};
void brokenIterator() {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int x : Span())
    use(x);
}

struct Source {
  virtual int step() { return 1; }
  void run() {
    // expected-warning@+2 {{[ant-contract]}}
    // expected-note@+1 {{the loop relies on its calls to make progress}}
    for (int i = 0; i < 10; i += step()) {
    }
  }
};

struct Worker {
  bool done = false;
  virtual void work();
  void run() {
    // expected-warning@+2 {{[ant-unproved]}}
    // expected-note@+1 {{depends on memory that a call through a pointer}}
    while (!done)
      work();
  }
};

enum class Opcode : std::uint8_t { First = 0, Last = 255 };
void everyOpcode() {
  // expected-warning@+1 {{[ant-diverges]}}
  for (auto op = Opcode::First; op <= Opcode::Last; op = Opcode(int(op) + 1))
    use(int(op));
}

void waitsForAtomic(std::atomic<bool> &ready) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (!ready.load()) {
  }
}

struct Chain {
  std::unique_ptr<Chain> next;
};
void unlink(std::unique_ptr<Chain> head) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{nothing shows that they form no cycle}}
  while (head)
    head = std::move(head->next);
}

template <int Stride> void strided(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; i < n; i += Stride / 8)
    use(i);
}
template void strided<4>(int);
template void strided<32>(int);
