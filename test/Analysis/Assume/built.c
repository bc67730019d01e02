// A list that is made in view needs no assumption.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <stdlib.h>

struct Node {
  struct Node *next;
  int key;
};
void show(int);
void lend(struct Node *);

static struct Node *make(int key, struct Node *next) {
  struct Node *fresh = malloc(sizeof *fresh);
  if (!fresh)
    abort();
  fresh->key = key;
  fresh->next = next;
  return fresh;
}

void pushed(int n) {
  struct Node *top = NULL;
  for (int i = 0; i < n; i++)
    top = make(i, top);
  for (struct Node *p = top; p; p = p->next) // ends: always
    show(p->key);
  lend(top);
}

void appended(int n) {
  struct Node *head = NULL, *tail = NULL;
  for (int i = 0; i < n; i++) {
    struct Node *fresh = make(i, NULL);
    if (tail)
      tail->next = fresh;
    else
      head = fresh;
    tail = fresh;
  }
  for (struct Node *p = head; p; p = p->next) // ends: always
    show(p->key);
}

void sorted(const int *keys, int n) {
  struct Node *head = NULL;
  for (int i = 0; i < n; i++) {
    struct Node **at = &head, *fresh = make(keys[i], NULL);
    while (*at && (*at)->key < keys[i]) // ends: always
      at = &(*at)->next;
    fresh->next = *at;
    *at = fresh;
  }
}

static struct Node *build(int n) {
  struct Node *top = NULL;
  while (n-- > 0)
    top = make(n, top);
  return top;
}
static int sum(struct Node *p) {
  int total = 0;
  for (; p; p = p->next) // ends: always
    total += p->key;
  return total;
}
int acrossCalls(int n) { return sum(build(n)); }

int onTheStack(void) {
  struct Node c = {NULL, 3}, b = {&c, 2}, a = {&b, 1};
  int total = 0;
  for (struct Node *p = &a; p; p = p->next) // ends: always
    total += p->key;
  return total;
}

struct Node *reversed(int n) {
  struct Node *p = build(n), *done = NULL;
  while (p) { // ends: always
    struct Node *rest = p->next;
    p->next = done;
    done = p;
    p = rest;
  }
  return done;
}

void lentFirst(int n) {
  struct Node *top = make(n, make(n, NULL));
  lend(top);
  for (struct Node *p = top; p; p = p->next) // ends: acyclic
    p->key = 0;
}

void onForeignTail(struct Node *top, int n) {
  for (int i = 0; i < n; i++)
    top = make(i, top);
  for (struct Node *p = top; p; p = p->next) // ends: acyclic
    p->key = 0;
}

int closed(void) {
  struct Node *last = make(1, NULL), *first = make(2, last);
  last->next = first;
  int bits = 0;
  for (struct Node *p = first; p; p = p->next) // ends: never
    bits |= p->key;
  return bits;
}

int closedLater(int n) {
  struct Node *last = make(0, NULL), *first = last;
  for (int i = 0; i < n; i++)
    first = make(i, first);
  last->next = first;
  int count = 0;
  for (struct Node *p = first; p; p = p->next) // ends: never
    count++;
  return count;
}

int longRing(void) {
  struct Node a, b, c, d;
  a.next = &b, b.next = &c, c.next = &d, d.next = &b;
  struct Node *p = &a;
  do // ends: never
    p = p->next;
  while (p != &a);
  return 0;
}

int pointsToItself(int n) {
  void *first, *second = &first;
  first = n * 0.5 > 1 ? &second : NULL;
  int count = 0;
  for (void **p = &first; p; p = *p) // ends: never
    count ^= 1;
  return count;
}

void mergesSharedTail(int n) {
  struct Node *tail = build(n), *a = make(1, tail), *b = make(2, tail);
  struct Node *head, **end = &head;
  while (a && b) { // ends: acyclic
    if (a->key * 0.5 < b->key) {
      *end = a;
      end = &a->next;
      a = a->next;
    } else {
      *end = b;
      end = &b->next;
      b = b->next;
    }
  }
}
