// A loop that ends unless something else changes what it counts with.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

struct Queue {
  unsigned waiting;
  int size, items[16];
  struct Queue *peer;
};
void notify(struct Queue *);
void update(unsigned *);

void callsBack(struct Queue *q, void (*deliver)(int)) {
  while (q->waiting > 0) // ends: no-interference
    deliver(q->items[--q->waiting % 16]);
}

void copies(const char **from, const char *end, char **to) {
  while (*from < end) { // ends: no-interference
    char c = **from;
    if (c != ' ')
      *(*to)++ = c;
    ++*from;
  }
}

void moves(struct Queue *from, struct Queue *to) {
  while (from->waiting > 0) { // ends: no-interference
    from->waiting--;
    to->waiting++;
  }
}

static void announce(struct Queue *q) {
  for (int i = 0; i < q->size; i++)
    notify(q);
}
void throughCallee(struct Queue *q) {
  while (q->waiting > 0) { // ends: no-interference
    q->waiting--;
    announce(q);
  }
}

void twoCells(unsigned *counts, int i) {
  while (counts[i] > 0) { // ends: always
    counts[i]--;
    counts[i + 1]++;
  }
}

void cellsByIndex(unsigned *counts, int i, int j) {
  if (i != j)
    while (counts[i] > 0) { // ends: always
      counts[i]--;
      counts[j]++;
    }
}

void cellAtCursor(int *counts, int n) {
  for (int i = 0; i < n;) // ends: always
    if (counts[i] > 0)
      counts[i]--;
    else
      i++;
}

void cellThatRises(int *counts, int n) {
  for (int i = 0; i < n;) // ends: never
    if (counts[i] > 0)
      counts[i]++;
    else
      i++;
}

void cellsThatTrade(unsigned *counts, int n) {
  for (int i = 0; counts[i] > 0; i = 1 - i) { // ends: never
    counts[i]--;
    counts[1 - i]++;
  }
}

// Here the change is in view, or is what the loop waits for.

static void refill(struct Queue *q) {
  for (int i = 0; i < q->size; i++)
    q->peer->waiting++;
  notify(q);
}
void refills(struct Queue *q) {
  while (q->waiting > 0) { // ends: unknown
    q->waiting--;
    refill(q);
  }
}

void handsOver(struct Queue *q) {
  while (q->waiting > 0) { // ends: unknown
    q->waiting--;
    update(&q->waiting);
  }
}

void waits(struct Queue *q) {
  while (q->waiting > 0) // ends: unknown
    notify(q);
}

void setUpBefore(struct Queue *q) {
  q->size = 1;
  notify(q);
  while (q->waiting < 100) { // ends: unknown
    q->waiting += q->size;
    notify(q);
  }
}

void untilQuiet(struct Queue *q) {
  do { // ends: unknown
    q->size = 0;
    notify(q);
  } while (q->size);
}

struct Slots { struct Slot { int key, age; } all[8]; int used; };

void dropsSlots(struct Slots *s) {
  for (int i = 0; i < s->used;) // ends: no-interference
    if (s->all[i].age > 9)
      s->all[i] = s->all[--s->used];
    else
      i++;
}
