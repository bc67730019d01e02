// Each `unknown` names its obstacle.

// RUN: %verify -fplugin-arg-ant-remarks %s

int opaque(void);
void touch(void);
int shared;
struct Link {
  struct Link *next;
};

void irregular(int n, int inside) {
  if (inside)
    goto middle;
  // expected-remark@+1 {{unknown (the function has irreducible control flow or a call to setjmp)}}
  while (n != 0) {
    n -= 2;
  middle:
    n++;
  }
}

void unmodelledWay(double scale, int n, int step) {
  if (scale * scale > 2.0)
    // expected-remark@+1 {{unknown (some states keep it running, but code that is not modelled lies on the way to it, so they may be unreachable)}}
    for (int i = 0; i < n; i += step) {
    }
}

void polled(volatile int *status) {
  // expected-remark@+1 {{unknown (its exit depends on a volatile or atomic access)}}
  while (*status == 0) {
  }
}

void linked(struct Link *at) {
  // expected-remark@+1 {{unknown (it follows pointers, and nothing shows that they form no cycle)}}
  while (at)
    at = at->next;
}

void floating(double x) {
  // expected-remark@+1 {{unknown (its exit depends on floating-point arithmetic)}}
  while (x > 1.0)
    x = __builtin_log(x);
}

int countOnes(unsigned bits) {
  int count = 0;
  // expected-remark@+1 {{terminates}}
  for (int i = 0; i < 32; i++)
    count += bits >> i & 1;
  return count;
}

void calleeResult(unsigned bits) {
  // expected-remark@+1 {{unknown (its exit depends on what 'countOnes' returns at line 58)}}
  while (countOnes(bits) > 1)
    bits >>= 1;
}

// No one result of the call keeps it running, but a changing one does.
void opaqueResult(void) {
  // expected-remark@+1 {{unknown (its exit depends on what 'opaque' returns at line 65)}}
  for (int last = -1, now; (now = opaque()) != last;)
    last = now;
}

void callWrites(void) {
  // expected-remark@+1 {{unknown (its exit depends on memory that 'touch' at line 72 may overwrite)}}
  while (shared > 0)
    touch();
}

void aliasing(int **slots, int *left) {
  // expected-remark@+1 {{unknown (its exit depends on memory that a store may overwrite)}}
  while (*left > 0) {
    *left -= 1;
    **slots = 5;
  }
}

extern const unsigned char Successor[256];
void table(unsigned char state) {
  // expected-remark@+1 {{unknown (its exit depends on the contents of a table)}}
  while (state != 0)
    state = Successor[state];
}

void operation(unsigned x) {
  // expected-remark@+1 {{unknown (its exit depends on an operation that is not modelled)}}
  while (x > 1)
    __asm__("" : "+r"(x));
}

#define MIX(x) x = x * x % 1009 + (x & 1 ? x / 3 : x / 5);
#define MIX4(x) MIX(x) MIX(x) MIX(x) MIX(x)
#define MIX16(x) MIX4(x) MIX4(x) MIX4(x) MIX4(x)
void budget(unsigned x) {
  // expected-remark@+1 {{unknown (the analysis of this loop ran out of its budget)}}
  while (x != 5) {
    MIX16(x) MIX16(x) MIX16(x) MIX16(x)
  }
}

void nonLinear(unsigned x) {
  // expected-remark@+1 {{unknown (its exit depends on arithmetic that is not linear)}}
  for (x |= 1; x != 1;)
    x *= x;
}

_Noreturn void stop(void);
void stopsAtLast(int at) {
  // expected-remark@+1 {{terminates}}
  for (int i = 0; i < at; i++)
    if (*(volatile int *)&at == 49)
      stop();
}

void hiddenExit(int n) {
  // expected-remark@+1 {{unknown (it may be left from inside a call)}}
  while (n > 0)
    stopsAtLast(n);
}

void collatz(long n) {
  // expected-remark@+1 {{unknown (neither a ranking function nor a witness was found)}}
  while (n > 1)
    n = n % 2 ? 3 * n + 1 : n / 2;
}
