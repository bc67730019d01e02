// The exhaustive run: it calls a function with all inputs, follows each visit
// to a loop, and prints the first input that refutes each claim.
//
// A visit hangs if the values of all variables repeat at the top of the body
// (Brent's method). A run that overflows, divides by zero or takes too many
// steps is cut off, and refutes no proof. A witness may overflow inside its loop.

#include <limits.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MaxLoops = 12, MaxVariables = 10, Any = 1000 };

// A 16-bit counter needs the long limit. Few runs of a function get it.
enum { LongLimit = 200000, ShortLimit = 1100, LongRuns = 24 };

enum End { Returned, Hung, Overflowed, ShiftedOut, Divided, TooLong };

// In a precondition, a parameter's name means its value on entry. Memory may be
// read there or at the loop, but one reading must be right for all inputs.
enum Reading { ParametersOnEntry, AllOnEntry, Readings };

struct Claim {
  char terminates, diverges, exact, witnessed;
  int witness[2];
};

struct Visit {
  int loop;
  int holds[Readings]; // The precondition's value, or -1 if there is none
  long rounds, saved[MaxVariables];
};

static const struct Claim *claims;
static struct Visit visits[MaxLoops];
static int program, depth, input[2], aliased, called, evaluating;
static long steps;
static enum End end;
static jmp_buf cut;
static char told[MaxLoops][Readings];

static void refute_reading(int loop, enum Reading reading, const char *what) {
  if (!told[loop][reading])
    printf("refuted %d %d %d %d %d %d %s\n", program, loop, reading, input[0],
           input[1], aliased, what);
  told[loop][reading] = 1;
}

static void refute(int loop, const char *what) {
  for (int reading = 0; reading < Readings; reading++)
    refute_reading(loop, reading, what);
}

static void stop(enum End why) {
  if (evaluating >= 0)
    refute(evaluating, "the precondition has undefined behaviour");
  end = why;
  _longjmp(cut, 1);
}

void __ubsan_handle_add_overflow_minimal(void) { stop(Overflowed); }
void __ubsan_handle_sub_overflow_minimal(void) { stop(Overflowed); }
void __ubsan_handle_mul_overflow_minimal(void) { stop(Overflowed); }
void __ubsan_handle_negate_overflow_minimal(void) { stop(Overflowed); }
void __ubsan_handle_shift_out_of_bounds_minimal(void) { stop(ShiftedOut); }
void __ubsan_handle_divrem_overflow_minimal(void) { stop(Divided); }

// The functions that the plugin cannot see into.
void observe(int value) { (void)value; }
void disturb(void *object) { *(char *)object &= ~1; }

#define SET_INPUT(i, name, is_parameter) name = input[i];
#define REWIND_INPUT(i, name, is_parameter)                                    \
  long now##i = name;                                                          \
  if (reading == AllOnEntry || is_parameter)                                   \
    name = input[i];
#define RESTORE_INPUT(i, name, is_parameter) name = now##i;
#define ENTER(index, precondition)                                             \
  evaluating = index;                                                          \
  for (int reading = 0; reading < Readings; reading++) {                       \
    INPUTS(REWIND_INPUT)                                                       \
    visits[depth].holds[reading] = precondition;                               \
    INPUTS(RESTORE_INPUT)                                                      \
  }                                                                            \
  enter(index)
#define ROUND(...)                                                             \
  {                                                                            \
    long state[] = {__VA_ARGS__};                                              \
    go_round(state, sizeof state / sizeof *state);                             \
  }

__attribute__((noinline)) static void enter(int loop) {
  struct Visit *v = &visits[depth++];
  v->loop = loop, v->rounds = 0;
  evaluating = -1;
}

__attribute__((noinline)) static void go_round(const long *state, int size) {
  struct Visit *v = &visits[depth - 1];
  long changed = v->rounds == 0;
  for (int i = 0; i < size; i++)
    changed |= state[i] ^ v->saved[i];
  if (!changed)
    stop(Hung);
  if (--steps == 0)
    stop(TooLong);
  v->rounds++;
  if ((v->rounds & (v->rounds - 1)) == 0)
    memcpy(v->saved, state, size * sizeof *state);
}

// Witnesses, and so claims that a loop hangs, take pointers to be distinct.
__attribute__((noinline)) static void leave(void) {
  const struct Visit *v = &visits[--depth];
  if (claims[v->loop].diverges && v->rounds > 0 && !aliased)
    refute(v->loop, "it 'diverges', but is entered and exits");
  if (claims[v->loop].exact && !aliased)
    for (int r = 0; r < Readings; r++)
      if (v->holds[r] == 0)
        refute_reading(v->loop, r, "the exact precondition fails, but it exits");
}

static int is_witness(const struct Claim *c) {
  return c->witnessed && !aliased &&
         (c->witness[0] == Any || (uint8_t)c->witness[0] == input[0]) &&
         (c->witness[1] == Any || (uint8_t)c->witness[1] == input[1]);
}

static void check_witness(int loop) {
  int inside = 0;
  for (int i = 0; i < depth; i++)
    inside |= visits[i].loop == loop;
  if (end == TooLong || end == ShiftedOut)
    return;
  if (end == Returned)
    refute(loop, "the witness returns");
  else if (end == Divided)
    refute(loop, "the witness divides by zero");
  else if (!inside)
    refute(loop, "the witness gets stuck outside the loop");
}

static void run(void (*call)(void), int loops, long limit) {
  depth = called = 0, evaluating = -1, steps = limit, end = Returned;
  if (!_setjmp(cut)) {
    call();
    while (depth > 0)
      leave();
  }
  if (end == Hung) {
    const struct Visit *v = &visits[depth - 1];
    if (claims[v->loop].terminates)
      refute(v->loop, "it 'terminates', but hangs");
    for (int r = 0; r < Readings; r++)
      if (v->holds[r] == 1)
        refute_reading(v->loop, r, "the precondition holds, but it hangs");
  }
  for (int loop = 0; called && loop < loops; loop++)
    if (is_witness(&claims[loop]))
      check_witness(loop);
}

static void run_all(int number, void (*call)(void), int inputs, int may_alias,
                    const struct Claim *list, int loops) {
  long ends[TooLong + 1] = {0};
  char hangs[MaxLoops] = {0}, tried[MaxLoops] = {0};
  int long_runs = 0;
  program = number, claims = list;
  memset(told, 0, sizeof told);
  for (aliased = 0; aliased <= may_alias; aliased++)
    for (int n = 0; n < 1 << 8 * inputs; n++) {
      // An odd factor spreads the long runs over the inputs.
      int mixed = n * 40503u % (1u << 8 * inputs);
      input[0] = mixed & 255, input[1] = mixed >> 8;
      int patient = long_runs < LongRuns;
      for (int loop = 0; loop < loops; loop++)
        patient |= !tried[loop] && is_witness(&list[loop]);
      run(call, loops, patient ? LongLimit : ShortLimit);
      for (int loop = 0; loop < loops; loop++)
        tried[loop] |= called && is_witness(&list[loop]);
      long_runs += patient && LongLimit - steps > 16 * ShortLimit;
      ends[end]++;
      if (end == Hung)
        hangs[visits[depth - 1].loop] = 1;
    }
  printf("ran %d %ld %ld %ld %ld\n", number, ends[Returned], ends[Hung],
         ends[Overflowed] + ends[ShiftedOut] + ends[Divided], ends[TooLong]);
  for (int loop = 0; loop < loops; loop++) {
    if (hangs[loop])
      printf("hangs %d %d\n", number, loop);
    if (list[loop].witnessed && !tried[loop]) {
      memcpy(input, list[loop].witness, sizeof input), aliased = 0;
      refute(loop, "the only caller never passes the witness");
    }
  }
}
