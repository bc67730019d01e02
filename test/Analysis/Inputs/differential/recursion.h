// Runs the functions of recursion.py. A run hangs if a call meets its own state
// again further down the stack, and is cut off if it gets too deep or too long.

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

enum Outcome { Returns, Hangs, Cut };
enum { MaxDepth = 1100, MaxCalls = 6000 };

struct State {
  long function, a, b, g, cell;
};

static struct State stack[MaxDepth];
static int depth, calls, open_calls[MaxDepth];
// The functions that a run which hangs calls again and again, one bit for each.
static unsigned repeated;
static jmp_buf stop;
// The function whose calls are counted, and the most that were under way.
static int watched, deepest;

static int enter(struct State now) {
  if (depth == MaxDepth || ++calls > MaxCalls)
    longjmp(stop, Cut);
  if (depth > 0) {
    int earlier = (1 << (31 - __builtin_clz(depth))) - 1;
    if (memcmp(&stack[earlier], &now, sizeof now) == 0) {
      for (int i = earlier; i < depth; i++)
        repeated |= 1u << stack[i].function;
      longjmp(stop, Hangs);
    }
  }
  stack[depth] = now;
  open_calls[depth] =
      (depth > 0 ? open_calls[depth - 1] : 0) + (now.function == watched);
  if (open_calls[depth] > deepest)
    deepest = open_calls[depth];
  return depth++;
}

static void leave(int *own) { depth = *own; }

#define ENTER(function, cell)                                                  \
  int own __attribute__((cleanup(leave))) =                                    \
      enter((struct State){function, a, b, g, cell});

// With -fsanitize-minimal-runtime, a signed overflow comes here.
void __ubsan_handle_add_overflow_minimal(void) { longjmp(stop, Cut); }
void __ubsan_handle_sub_overflow_minimal(void) { longjmp(stop, Cut); }
void __ubsan_handle_mul_overflow_minimal(void) { longjmp(stop, Cut); }
void __ubsan_handle_negate_overflow_minimal(void) { longjmp(stop, Cut); }
void __ubsan_handle_divrem_overflow_minimal(void) { longjmp(stop, Cut); }

struct Input {
  long a, b, g, cell;
};

struct Claim {
  int program, function;
  void (*call)(struct Input);
  // Whether a call with this input is one that the program can make.
  int (*is_possible)(struct Input);
  // Null if there is none.
  int (*precondition)(struct Input);
  int terminates, diverges, is_exact, has_witness;
  struct Input witness;
  // The less of its bound and its number.
  double (*most)(struct Input);
};

static enum Outcome run(const struct Claim *claim, struct Input input) {
  depth = calls = repeated = deepest = 0;
  watched = claim->function;
  switch (setjmp(stop)) {
  case 0:
    claim->call(input);
    return Returns;
  case Hangs:
    return Hangs;
  default:
    return Cut;
  }
}

static int refute(const struct Claim *claim, struct Input input, int holds,
                  const char *text) {
  if (holds)
    printf("refuted %d %d %s (a = %ld, b = %ld, g = %ld, *p = %ld)\n",
           claim->program, claim->function, text, input.a, input.b, input.g,
           input.cell);
  return holds;
}

static void check(const struct Claim *claim) {
  static const int values[] = {0,  1,  2,  3,  4,   5,   6,    7,
                               9,  12, 21, 64, 126, 127, -128, -127,
                               -9, -5, -4, -3, -2,  -1};
  enum { Count = sizeof values / sizeof *values };
  int ever_hangs = 0;
  for (int i = 0; i < Count * Count; i++) {
    struct Input input = {values[i / Count], values[i % Count],
                          values[i * 7 % 13], values[i * 5 % 17]};
    if (!claim->is_possible(input))
      continue;
    int holds = claim->precondition ? claim->precondition(input) : -1;
    double most = setjmp(stop) ? MaxDepth : claim->most(input);
    enum Outcome outcome = run(claim, input);
    int hangs = outcome == Hangs && (repeated >> claim->function & 1);
    ever_hangs |= hangs;
    if (refute(claim, input, claim->terminates && hangs,
               "it 'terminates', but hangs") ||
        refute(claim, input, deepest > most, "it nests deeper than its bound") ||
        refute(claim, input, claim->diverges && outcome == Returns,
               "it 'diverges', but returns") ||
        refute(claim, input, holds == 1 && hangs,
               "the precondition holds, but it hangs") ||
        refute(claim, input, claim->is_exact && !holds && outcome == Returns,
               "the exact precondition fails, but it returns"))
      break;
  }
  if (ever_hangs)
    puts(claim->has_witness ? "found" : "missed");
  if (!claim->has_witness)
    return;
  enum Outcome outcome = run(claim, claim->witness);
  if (!refute(claim, claim->witness, outcome == Returns, "the witness returns"))
    puts(outcome == Hangs ? "confirmed" : "undecided");
}
