// Writes and exits that the loop's text does not show.
// At this level, a loop without a warning is proved to terminate.
// RUN: %verify -fplugin-arg-ant-level=unproved %s

#include <assert.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void opaque(void);
void keep(void *);
jmp_buf escape;
int global;

void mayAlias(int *count, int *other) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a store may overwrite}}
  while (*count > 0) {
    --*count;
    *other = 5;
  }
}

void restricted(int *restrict count, int *restrict other) {
  while (*count > 0) {
    --*count;
    *other = 5;
  }
}

void byteStore(int *count, char *byte) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a store may overwrite}}
  for (*count = 0; *count < 10; ++*count)
    *byte = 0;
}

void boundThroughPointer(int *bound, int *other) {
  for (long i = 0; i < *bound; i++)
    ++*other;
}

void globalCounter(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'opaque'}}
  for (global = 0; global < 10; global++)
    opaque();
}

void escapedCounter(void) {
  int i;
  keep(&i);
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'opaque'}}
  for (i = 0; i < 10; i++)
    opaque();
}

void escapedLater(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'keep'}}
  for (int i = 0; i < 10; i++)
    keep(&i);
}

void escapedFlag(void) {
  int done = 0;
  keep(&done);
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'opaque'}}
  while (!done)
    opaque();
}

void clearedWithItsStruct(void) {
  struct {
    int i;
    char buffer[8];
  } s;
  // expected-warning@+1 {{[ant-diverges]}}
  for (s.i = 0; s.i < 10; s.i++)
    memset(&s, 0, sizeof s);
}

void unionMember(void) {
  union {
    uint32_t whole;
    uint8_t low;
  } u;
  // expected-warning@+1 {{[ant-diverges]}}
  for (u.whole = 0; u.whole < 10; u.whole++)
    u.low = 0;
}

void unionAdvances(void) {
  union {
    uint32_t whole;
    uint8_t low;
  } u = {0};
  while (u.whole < 10)
    u.low++;
}

void copiedIn(void) {
  int done = 0, one = 1;
  while (!done)
    memcpy(&done, &one, sizeof done);
}

void eitherCounter(int which) {
  int i = 0, j = 0;
  int *counter = which ? &i : &j;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (i < 10)
    *counter = (*counter + 1) & 15;
}

void elementCounter(int *a, int k) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (a[0] = 0; a[0] < 10; a[0]++)
    a[k] = 0;
}

void movingSentinel(char *text) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a store may overwrite}}
  for (unsigned char i = 0; text[i]; i++)
    text[(unsigned char)(i + 1)] = 'x';
}

void narrowScan(const char *text) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{when text[...] = 1}}
  for (uint8_t i = 0; text[i]; i++) {
  }
}

static void bail(int n) {
  if (n > 100)
    longjmp(escape, 1);
}
void leavesByLongjmp(void) {
  for (uint8_t i = 0; i < 300; i++)
    bail(i);
}

void resumesAtSetjmp(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{irreducible control flow or a call to setjmp}}
  for (volatile int i = 0; i < 10; i++) {
    if (i == 0)
      setjmp(escape);
    if (i == 5) {
      i = 1;
      longjmp(escape, 1);
    }
  }
}

void setjmpSecondReturn(void) {
  volatile int step = 0;
  if (!setjmp(escape)) {
    step = 1;
    longjmp(escape, 1);
  }
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{irreducible control flow or a call to setjmp}}
  for (int i = 0; i < 10; i += step) {
  }
}

static void check(int n) {
  if (n == 200)
    exit(1);
}
void leavesByExit(void) {
  for (uint8_t i = 0; i < 300; i++)
    check(i);
}

void leavesByAssert(unsigned n) {
  for (uint8_t i = 0; i < n; i++)
    assert(i < 255);
}

void leavesByDivision(void) {
  for (uint8_t i = 5; i < 300; i--)
    global = 100 / i;
}

static volatile sig_atomic_t interrupted;
void onSignal(int number) { interrupted = number; }
void untilSignal(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (!interrupted)
    pause();
}

static int running = 1;
void stopRunning(void) { running = 0; }
void untilStopped(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'opaque'}}
  while (running)
    opaque();
}

void statusRegister(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (!(*(volatile uint32_t *)0x40001000 & 1)) {
  }
}

void volatileDelay(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  for (volatile int i = 0; i < 1000; i++) {
  }
}

void spinLock(atomic_flag *lock) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (atomic_flag_test_and_set(lock)) {
  }
}

void compareAndSwap(atomic_int *value) {
  int seen = atomic_load(value);
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (!atomic_compare_exchange_weak(value, &seen, seen + 1)) {
  }
}

void compilerBarrier(int *flag) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that a call through a pointer}}
  while (!*flag)
    __asm__ volatile("" ::: "memory");
}

void fence(int *flag) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on a volatile or atomic access}}
  while (!*flag)
    atomic_thread_fence(memory_order_seq_cst);
}

void assemblyStep(void) {
  int i = 0;
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on an operation that is not modelled}}
  while (i < 10)
    __asm__("" : "+r"(i));
}

void underLock(pthread_mutex_t *lock, int *pending) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'pthread_mutex_lock'}}
  for (;;) {
    pthread_mutex_lock(lock);
    int left = *pending;
    pthread_mutex_unlock(lock);
    if (!left)
      return;
  }
}

void sleepsOnFlag(int *ready) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'usleep'}}
  while (!*ready)
    usleep(1000);
}

static int comparisons;
static int compare(const void *a, const void *b) { return ++comparisons; }
void stepsInCallback(int *values) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'qsort'}}
  while (comparisons < 10)
    qsort(values, 2, sizeof *values, compare);
}

__attribute__((weak)) int stride(void) { return 1; }
void weakStride(void) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{what 'stride' returns}}
  for (int i = 0; i < 10; i += stride()) {
  }
}

static void calledThroughPointer(int step) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int i = 0; i < 10; i += step) {
  }
}
void (*handler)(int) = calledThroughPointer;
void callsItDirectly(void) { calledThroughPointer(1); }

// expected-warning@+1 {{recursion never terminates}}
static void recursive(int step) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{it runs forever when step = 0}}
  for (int i = 0; i < 10; i += step) {
  }
  recursive(step - 1);
}
void startsRecursion(void) { recursive(3); }

void staticLocal(void) {
  static int step = 1;
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{when step = 0}}
  for (int i = 0; i < 10; i += step) {
  }
  step = 0;
}

void uninitialised(int n) {
  int step;
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{when n = 1, step (uninitialized) = 0}}
  for (int i = 0; i < n; i += step) {
  }
}

void afterAnEarlierLoop(unsigned n) {
  unsigned step = 0;
  for (unsigned i = 0; i <= n % 8; i++)
    step++;
  for (unsigned long i = 0; i < 100; i += step) {
  }
}

void validated(const struct { int step; } *c, int n) {
  if (c->step < 1)
    abort();
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{depends on memory that 'opaque'}}
  for (int i = 0; i < n; i += c->step)
    opaque();
}

void clampedByLibrary(int step, int n) {
  for (int i = 0; i < n; i += abs(step) + 1) {
  }
}

void randomStep(int n) {
  for (int i = 0; i < n; i += 1 + rand() % 3) {
  }
}
