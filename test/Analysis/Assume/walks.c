// A walk that leaves its links alone ends if they form no cycle.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <stdio.h>

struct Node {
  struct Node *next, *prev, *left, *right, *parent, *kids[2];
  int key;
};
struct Link {
  struct Link *next;
};
struct Item {
  int key;
  struct Link link;
};
struct List {
  struct Node *head, *cursor;
};
void visit(struct Node *);

int length(struct Node *p) {
  int n = 0;
  for (; p; p = p->next) // ends: acyclic
    n++;
  return n;
}

void print(struct Node *p) {
  for (; p; p = p->next) // ends: acyclic
    printf("%d\n", p->key++);
}

void visitAll(struct Node *p) {
  for (; p; p = p->next) // ends: acyclic,no-interference
    visit(p);
}

struct Node **findEnd(struct Node **at) {
  while (*at) // ends: acyclic
    at = &(*at)->next;
  return at;
}

struct Node *descend(struct Node *t, int key) {
  while (t && t->key != key) // ends: acyclic
    t = key < t->key ? t->left : t->right;
  return t;
}

struct Node **descendByIndex(struct Node **at, int key) {
  while (*at) // ends: acyclic
    at = &(*at)->kids[(*at)->key < key];
  return at;
}

int common(struct Node *a, struct Node *b) {
  while (a && b) { // ends: acyclic
    if (a->key == b->key)
      return 1;
    if (a->key < b->key)
      a = a->next;
    else
      b = b->next;
  }
  return 0;
}

int either(struct Node *a, struct Node *b) {
  int n = 0;
  while (a || b) { // ends: acyclic
    a = a ? a->next : 0;
    b = b ? b->next : 0;
    n++;
  }
  return n;
}

int runs(struct Node *p) {
  int n = 0;
  while (p) { // ends: acyclic
    int key = p->key;
    while (p && p->key == key) // ends: acyclic
      p = p->next;
    n++;
  }
  return n;
}

static struct Node *nextOdd(struct Node *p) {
  do // ends: acyclic
    p = p->next;
  while (p && p->key % 2 == 0);
  return p;
}
static struct Node *firstOdd(struct Node *p) {
  while (p && p->key % 2 == 0) // ends: acyclic
    p = p->next;
  return p;
}
int odds(struct Node *p, struct Node *q) {
  int n = 0;
  for (; p; p = nextOdd(p)) // ends: acyclic
    n++;
  for (; q; q = firstOdd(q)) // ends: never
    n += q->left->right->key * 0.5 > 1;
  return n;
}

int inMemory(struct List *list) {
  while (list->cursor && list->cursor->key) // ends: acyclic
    list->cursor = list->cursor->next;
  return 0;
}

int ring(struct Node *head) {
  int n = 0;
  for (struct Node *p = head->next; p != head; p = p->next) // ends: acyclic
    n++;
  return n;
}

#define ITEM(l) ((struct Item *)((char *)(l)-__builtin_offsetof(struct Item, link)))
int embedded(struct Link *head) {
  int sum = 0;
  for (struct Item *p = ITEM(head->next); &p->link != head; p = ITEM(p->link.next)) // ends: acyclic
    sum += p->key;
  return sum;
}

int chain(const int *next, int i) {
  int n = 0;
  for (; i >= 0; i = next[i]) // ends: acyclic
    n++;
  return n;
}

int root(int *parent, int x) {
  while (parent[x] != x) { // ends: acyclic
    parent[x] = parent[parent[x]];
    x = parent[x];
  }
  return x;
}

// None of these ends merely because its structure is sound.

void standsStill(struct Node *p) {
  while (p) // ends: never
    if (p->key)
      p = p->next;
}

void startsAgain(struct Node *head) {
  for (struct Node *p = head; p;) // ends: unknown
    p = p->key * 0.5 > 1 ? head : p->next;
}

void wanders(struct Node *p) {
  while (p) // ends: unknown
    p = p->key ? p->next : p->prev;
}

void leapsRound(struct Node *head) {
  for (struct Node *p = head->next; p != head; p = p->next->next) { // ends: unknown
  }
}

void passesStart(struct Node *head) {
  for (struct Node *p = head->next; p != head || p->key; p = p->next) { // ends: unknown
  }
}

void jumps(struct Node *p, struct Node *end) {
  while (p < end) // ends: never
    p = p->key ? p->next : p + 1;
}
