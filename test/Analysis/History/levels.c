// A hang that needs the program's state is warned of only with a history. Each
// pair differs in whether the bad value can get in.
// RUN: %verify -fplugin-arg-ant-level=pedantic %s
// RUN: %verify -fplugin-arg-ant-level=pedantic -fplugin-arg-ant-effort=deep \
// RUN:   -fplugin-arg-ant-report=%t.json %s

// clang-format off
#include <stdlib.h>
#include <string.h>

#define STRIDE(step) for (int i = 0; i < n; i += (step)) {}
#define MAKER(type, first) \
  struct type *type##_new(void) { struct type *made = calloc(1, sizeof *made); if (made) { first; } return made; }

struct guarded { int step; };
MAKER(guarded, made->step = 1)
void guarded_set(struct guarded *g, int step) { if (step > 0) g->step = step; }
void guarded_run(const struct guarded *g, int n) { STRIDE(g->step) } // expected-warning {{[ant-contract]}}

struct lax { int step; };
MAKER(lax, made->step = 1)
void lax_set(struct lax *l, int step) { if (step >= 0) l->step = step; }
static int lax_step(const struct lax *l) { return l->step; }
void lax_run(const struct lax *l, int n) { STRIDE(lax_step(l)) } // expected-warning {{[ant-may-diverge]}}

struct forgotten { int other, step; };
MAKER(forgotten, made->other = 1)
void forgotten_run(const struct forgotten *f, int n) { STRIDE(f->step) } // expected-warning {{[ant-may-diverge]}}

// A user does not go on after a call has failed.
struct refused { int step; };
MAKER(refused, made->step = 1)
int refused_set(struct refused *r, int step) { r->step = step; if (step <= 0) return -1; return 0; }
void refused_run(const struct refused *r, int n) { STRIDE(r->step) } // expected-warning {{[ant-contract]}}

struct filled { int step, spare[4]; };
void filled_init(struct filled *f, int step) { memset(f, 0, sizeof *f); f->step = step | 1024; f->step &= 2047; }
void filled_run(const struct filled *f, int n) { STRIDE(f->step) } // expected-warning {{[ant-contract]}}

// It takes two setters.
struct span { unsigned from, to; };
MAKER(span, made->to = 1)
void span_from(struct span *s, unsigned char from) { s->from = from; }
void span_to(struct span *s, unsigned char to) { s->to = to; }
void span_run(const struct span *s, int n) { STRIDE(s->from == 7 && s->to == 9 ? 0 : 1) } // expected-warning {{[ant-may-diverge]}}

// No function initialises it, so its fields are as good as arguments.
struct options { int step, limit; };
void options_clamp(struct options *o) { if (o->step > 100) o->step = 100; }
void options_run(const struct options *o, int n) { STRIDE(o->step) } // expected-warning {{[ant-may-diverge]}}

// The bytes are to blame, whatever the size is.
struct reader { unsigned size; const unsigned char *bytes; };
void reader_shrink(struct reader *r) { r->size = 64; }
void reader_skip(const struct reader *r) {
  for (unsigned at = 0; at < r->size; at += r->bytes[at]) {} // expected-warning {{[ant-may-diverge]}}
}

// The program keeps this chain.
struct jumps { int *next, count; };
MAKER(jumps, made->next = calloc(16, sizeof(int)))
void jumps_add(struct jumps *j) { if (j->next && j->count < 15) j->next[++j->count] = -1; }
int jumps_first(const struct jumps *j) {
  int at = j->count;
  while (j->next[at] != 0) at += j->next[at]; // expected-warning {{[ant-contract]}}
  return at;
}

int tabWidth = 8;
void tabs(int n) { STRIDE(tabWidth) } // expected-warning {{[ant-contract]}}
static int pace = 1, stride = 1;
void setPace(int value) { pace = value < 1 ? 1 : value; }
void setStride(int value) { stride = value; }
void paced(int n) { STRIDE(pace) } // expected-warning {{[ant-contract]}}
void strided(int n) { STRIDE(stride) } // expected-warning {{[ant-may-diverge]}}

static void wellAimed(int n, short step) { STRIDE(step) } // expected-warning {{[ant-contract]}}
static void badlyAimed(int n, int step) { STRIDE(step) } // expected-warning {{[ant-may-diverge]}}
static void (*well)(int, short), (*badly)(int, int);
void aim(void) { well = wellAimed; badly = badlyAimed; }
void fire(int n, int step) { if (well && badly) { well(n, 4); badly(n, step); } }

#define HIDDEN __attribute__((visibility("hidden")))
HIDDEN void wellCalled(int n, int step) { STRIDE(step) } // expected-warning {{[ant-contract]}}
HIDDEN void badlyCalled(int n, int step) { STRIDE(step) } // expected-warning {{[ant-may-diverge]}}
void callBoth(int n, int step) { wellCalled(n, 2); badlyCalled(n, step - 5); }

// The program makes these, though it hands them out as another type.
struct hidden { int step; };
void *hidden_open(void) { struct hidden *h = malloc(sizeof *h); if (h) h->step = 1; return h; }
void hidden_run(const struct hidden *h, int n) { STRIDE(h->step) } // expected-warning {{[ant-contract]}}

// A table that the program fills is no buffer.
unsigned char widths[256];
void widths_fill(int wide) { for (int c = 0; c < 256; c++) widths[c] = 1 + (wide && c > 127); }
void columns(const unsigned char *text) {
  if (widths[0] != 1) return;
  while (*text) text += widths[*text]; // expected-warning {{[ant-contract]}}
}

// The loop itself expects such a key.
struct node { struct node *next; int key; };
MAKER(node, made->key = 1)
int node_sum(const struct node *at) {
  int sum = 0;
  while (at) { if (at->key < 0) continue; sum ^= at->key; at = at->next; } // expected-warning {{[ant-may-diverge]}}
  return sum;
}

// A round reads one of the fields, and the others must be ordinary too.
struct depths { unsigned char colour, alpha, bits, red, green, blue, grey, clear; };
MAKER(depths, made->bits = 8; made->red = made->green = made->blue = made->grey = made->clear = 1)
void depths_set(struct depths *d, int colour, int alpha, unsigned char all) {
  if (all) { d->colour = colour; d->alpha = alpha; d->red = d->green = d->blue = d->grey = d->clear = all; }
}
void depths_run(const struct depths *d, unsigned n) {
  int steps[4];
  unsigned count = 0;
  if (d->colour) { steps[count++] = d->red; steps[count++] = d->green; steps[count++] = d->blue; }
  else steps[count++] = d->grey;
  if (d->alpha) steps[count++] = d->clear;
  for (unsigned i = 0; i < n; i++)
    for (int j = d->bits - steps[i % count]; j > -steps[i % count]; j -= steps[i % count]) {} // expected-warning {{[ant-contract]}}
}
