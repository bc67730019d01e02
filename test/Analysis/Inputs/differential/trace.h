// The exhaustive run: it calls each public function with all inputs, follows
// each visit to a loop, and prints the first input that refutes each claim.
//
// A visit hangs if the values of all variables repeat at the top of the body
// (Brent's method). A run that overflows, divides by zero or takes too many
// steps is cut off, and refutes no proof. A witness may overflow inside its loop.

#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MaxLoops = 12, MaxVariables = 16 };

// A 16-bit counter needs the long limit. Few runs of a function get it.
enum { LongLimit = 200000, ShortLimit = 1100, LongRuns = 24 };

// Once this many runs of a program are cut off, most get a shorter limit still.
enum { ManyCuts = 1024, ShortestLimit = 64 };

enum End {
  Returned, Exited, Hung, Overflowed, ShiftedOut, Divided, Crashed, TooLong
};

// In a precondition, a parameter's name means its value on entry. Memory may be
// read there or at the loop, but one reading must be right for all inputs.
enum Reading { ParametersOnEntry, AllOnEntry, Readings };

// Which of the runs that pass a witness's values must hang.
enum Witness { NoWitness, SomeRun, EveryRun };

struct Claim {
  char terminates, overflows, diverges, exact;
  char climbs; // Once it is entered, only signed overflow can end it
  enum Witness witness;
  double max_iterations;
};

struct Visit {
  int loop;
  int witnessed;       // Its function was entered with the witness's values
  int holds[Readings]; // The precondition's value, or -1 if there is none
  double bound;        // The value of its bound
  long rounds, saved[MaxVariables];
};

static const struct Claim *claims;
static struct Visit visits[MaxLoops];
static int program, depth, entry, input[2], aliased, evaluating, long_runs;
// The reading that is being evaluated, if memory has changed since the entry.
static int only_reading;
static long steps, limit;
// Sets of loops. Their witnesses were passed in this run, were passed in any
// run, were seen to hang, or may hang in a run that was cut off.
static unsigned passed, ever_passed, confirmed, undecided;
static enum End end;
static jmp_buf cut, past_bound;
static int in_bound;
static char told[MaxLoops][Readings];
// Prints the inputs, where `input` only stands for them.
static void (*describe)(void);

static void refute_reading(int loop, enum Reading reading, const char *what) {
  if (told[loop][reading])
    return;
  told[loop][reading] = 1;
  printf("refuted %d %d %d %d %d %d %d %s", program, loop, reading, entry,
         input[0], input[1], aliased, what);
  if (describe && entry >= 0)
    describe();
  printf("\n");
}

static void refute(int loop, const char *what) {
  for (int reading = 0; reading < Readings; reading++)
    refute_reading(loop, reading, what);
}

static void stop(enum End why) {
  // A bound is read in the integers, so it says nothing here if it overflows.
  if (in_bound && why != Overflowed)
    refute(visits[depth - 1].loop, "the bound has undefined behaviour");
  if (in_bound)
    _longjmp(past_bound, 1);
  for (int r = 0; evaluating >= 0 && r < Readings; r++)
    if (only_reading < 0 || only_reading == r)
      refute_reading(evaluating, r, "the precondition has undefined behaviour");
  end = why;
  _longjmp(cut, 1);
}

void __ubsan_handle_add_overflow_abort(void) { stop(Overflowed); }
void __ubsan_handle_sub_overflow_abort(void) { stop(Overflowed); }
void __ubsan_handle_mul_overflow_abort(void) { stop(Overflowed); }
void __ubsan_handle_negate_overflow_abort(void) { stop(Overflowed); }
void __ubsan_handle_shift_out_of_bounds_abort(void) { stop(ShiftedOut); }
void __ubsan_handle_divrem_overflow_abort(void *place, long x, long divisor) {
  stop(divisor ? Overflowed : Divided);
}

// With -fwrapv, nothing checks INT_MIN / -1 before it traps.
static void trapped(int signal) { stop(Overflowed); }
__attribute__((constructor)) static void catch_traps(void) {
  struct sigaction action = {.sa_handler = trapped, .sa_flags = SA_NODEFER};
  sigaction(SIGFPE, &action, NULL);
}

#define exit(code) stop(Exited)
#define CHURN(x)

// The functions that the plugin cannot see into.
void observe(int value) { (void)value; }
void disturb(void *object) { *(char *)object &= ~1; }

// Whether a witness may give this byte of a string this value.
static int has_byte(const char *text, size_t index, char value) {
  return index <= strlen(text) && text[index] == value;
}

#define READ_INPUT(i, name, is_parameter) (long)name,
#define REWIND_INPUT(i, name, is_parameter)                                    \
  if (reading == AllOnEntry || is_parameter)                                   \
    name = (__typeof__(name))on_entry[i];
#define HAS_CHANGED(i, name, is_parameter)                                     \
  || (!is_parameter && now[i] != on_entry[i])
#define RESTORE_INPUT(i, name, is_parameter) name = (__typeof__(name))now[i];
#define ARRIVE(witnesses)                                                      \
  const long on_entry[] = {INPUTS(READ_INPUT) 0};                              \
  const unsigned matched = arrive(witnesses)
#define ENTER(index, precondition, most)                                       \
  evaluating = index;                                                          \
  for (int reading = 0; reading < Readings; reading++) {                       \
    const long now[] = {INPUTS(READ_INPUT) 0};                                 \
    only_reading = 0 INPUTS(HAS_CHANGED) ? reading : -1;                       \
    INPUTS(REWIND_INPUT)                                                       \
    visits[depth].holds[reading] = precondition;                               \
    INPUTS(RESTORE_INPUT)                                                      \
  }                                                                            \
  enter(index, matched >> index & 1);                                          \
  most
#define BOUND(value)                                                           \
  in_bound = 1;                                                                \
  if (!_setjmp(past_bound))                                                    \
    visits[depth - 1].bound = value;                                           \
  in_bound = 0
#define ROUND(...)                                                             \
  {                                                                            \
    long state[] = {__VA_ARGS__};                                              \
    go_round(state, sizeof state / sizeof *state);                             \
  }

// A run that passes an open witness gets the long limit.
__attribute__((noinline)) static unsigned arrive(unsigned witnesses) {
  if (witnesses & ~ever_passed ||
      (witnesses & ~confirmed & ~undecided && long_runs < 2 * LongRuns))
    limit = LongLimit;
  else if (witnesses & ~confirmed && limit < ShortLimit)
    limit = ShortLimit;
  passed |= witnesses, ever_passed |= witnesses;
  return witnesses;
}

__attribute__((noinline)) static void enter(int loop, int witnessed) {
  struct Visit *v = &visits[depth++];
  v->loop = loop, v->witnessed = witnessed, v->rounds = 0;
  v->bound = LONG_MAX;
  evaluating = -1;
}

__attribute__((noinline)) static void go_round(const long *state, int size) {
  struct Visit *v = &visits[depth - 1];
  long changed = v->rounds == 0;
  for (int i = 0; i < size; i++)
    changed |= state[i] ^ v->saved[i];
  if (!changed)
    stop(Hung);
  if (++steps >= limit)
    stop(TooLong);
  if (++v->rounds > v->bound)
    refute(v->loop, "it goes round more often than its bound");
  if (v->rounds > claims[v->loop].max_iterations)
    refute(v->loop, "it goes round more often than max_iterations");
  if ((v->rounds & (v->rounds - 1)) == 0)
    memcpy(v->saved, state, size * sizeof *state);
}

// Witnesses, and so claims that a loop hangs, take the pointers that a public
// function is given to be distinct.
__attribute__((noinline)) static void leave(void) {
  const struct Visit *v = &visits[--depth];
  if (claims[v->loop].diverges && v->rounds > 0 && !aliased)
    refute(v->loop, "it 'diverges', but is entered and exits");
  if (claims[v->loop].exact && !aliased)
    for (int r = 0; r < Readings; r++)
      if (v->holds[r] == 0)
        refute_reading(v->loop, r, "the exact precondition fails, but it exits");
}

static void check_witness(int loop, int repeats) {
  const unsigned bit = 1u << loop;
  const int blind = end == TooLong || end == ShiftedOut || evaluating >= 0;
  int inside = 0;
  for (int i = 0; i < depth; i++)
    inside |= visits[i].loop == loop && visits[i].witnessed;
  if (inside && end != Divided && end != Crashed)
    confirmed |= bit;
  else if (blind && (passed & bit || repeats))
    undecided |= bit;

  if (claims[loop].witness != EveryRun || !(passed & bit) || entry > 0 ||
      aliased || blind)
    return;
  if (end == Returned)
    refute(loop, "the witness returns");
  else if (end == Exited)
    refute(loop, "the witness calls exit");
  else if (end == Divided)
    refute(loop, "the witness divides by zero");
  else if (end == Crashed)
    refute(loop, "the witness leaves its buffer");
  else if (!inside)
    refute(loop, "the witness gets stuck outside the loop");
}

static void check_proof(const struct Visit *v) {
  const struct Claim *c = &claims[v->loop];
  const int climbed = c->climbs && v->rounds > 0 &&
                      (end == Overflowed || end == TooLong) &&
                      !(c->terminates && c->overflows);
  if (end != Hung && !climbed)
    return;
  if (c->terminates)
    refute(v->loop, climbed ? "it 'terminates', but only overflow can end it"
                            : "it 'terminates', but hangs");
  for (int r = 0; r < Readings; r++)
    if (v->holds[r] == 1)
      refute_reading(v->loop, r, "the precondition holds, but it hangs");
}

static void run(void (*call)(void), long usual_limit) {
  depth = passed = steps = 0, evaluating = -1, end = Returned;
  limit = long_runs < LongRuns ? LongLimit : usual_limit;
  if (!_setjmp(cut))
    call();
  while (depth > 0 && (end == Returned || end == Exited))
    leave();
  if (depth > 0 && evaluating < 0)
    check_proof(&visits[depth - 1]);
  long_runs += steps > 16 * ShortLimit;
}

// What can be said of a witness only after all runs.
static void conclude(int loop, int hangs) {
  const unsigned bit = 1u << loop;
  entry = -1;
  if (confirmed & bit)
    printf("confirmed %d %d\n", program, loop);
  else if (undecided & bit)
    printf("undecided %d %d\n", program, loop);
  else if (ever_passed & bit)
    refute(loop, "no call that passes the witness hangs in the loop");
  else
    refute(loop, hangs ? "no call passes the witness, though other values hang"
                       : "no call passes the witness");
}

// With `repeats`, a run may enter the function with the loops more than once.
static void run_all(int number, void (*call)(void), int entries, int inputs,
                    int aliasings, int repeats, const struct Claim *list,
                    int loops) {
  long ends[TooLong + 1] = {0};
  char hangs[MaxLoops] = {0};
  program = number, claims = list;
  long_runs = ever_passed = confirmed = undecided = 0;
  memset(told, 0, sizeof told);
  for (aliased = 0; aliased <= aliasings; aliased++)
    for (int n = 0; n < inputs; n++)
      for (entry = 0; entry < entries; entry++) {
        // An odd factor spreads the long runs over the inputs.
        int mixed = n * 40503u % inputs;
        input[0] = mixed & 255, input[1] = mixed >> 8;
        run(call, ends[TooLong] > ManyCuts && n % 17 ? ShortestLimit
                                                     : ShortLimit);
        for (int loop = 0; loop < loops; loop++)
          if (list[loop].witness)
            check_witness(loop, repeats);
        ends[end]++;
        if (end == Hung)
          hangs[visits[depth - 1].loop] = 1;
      }
  printf("ran %d %ld %ld %ld %ld %ld\n", number, ends[Returned], ends[Exited],
         ends[Hung],
         ends[Overflowed] + ends[ShiftedOut] + ends[Divided] + ends[Crashed],
         ends[TooLong]);
  for (int loop = 0; loop < loops; loop++) {
    if (hangs[loop])
      printf("hangs %d %d\n", number, loop);
    if (list[loop].witness)
      conclude(loop, hangs[loop]);
  }
}
