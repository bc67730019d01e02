// Loops that change the links that they follow.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <stdlib.h>

struct Node {
  struct Node *next, *prev;
  char *name, tag[4];
  int key;
};
struct List {
  struct Node *head, *tail;
};
void destroy(struct Node *);

struct Node *reverse(struct Node *p) {
  struct Node *done = NULL;
  while (p) { // ends: acyclic
    struct Node *rest = p->next;
    p->next = done;
    done = p;
    p = rest;
  }
  return done;
}

void removeAll(struct Node **at, int key) {
  while (*at) { // ends: acyclic
    struct Node *p = *at;
    if (p->key == key) {
      *at = p->next;
      free(p);
    } else {
      at = &p->next;
    }
  }
}

void removeRepeats(struct Node *p) {
  while (p->next) // ends: acyclic
    if (p->next->key == p->key)
      p->next = p->next->next;
    else
      p = p->next;
}

void removeBehind(struct List *list, int key) {
  struct Node *before = NULL, *rest;
  for (struct Node *p = list->head; p; p = rest) { // ends: acyclic
    rest = p->next;
    if (p->key != key)
      before = p;
    else if (before)
      before->next = rest;
    else
      list->head = rest;
  }
}

void removeBothWays(struct List *list, int key) {
  for (struct Node *p = list->head, *rest; p; p = rest) { // ends: acyclic
    rest = p->next;
    p->tag[key & 3] = 0;
    if (p->key != key)
      continue;
    if (p->prev)
      p->prev->next = rest;
    else
      list->head = rest;
    if (rest)
      rest->prev = p->prev;
  }
}

struct Node *merge(struct Node *a, struct Node *b) {
  struct Node first, *last = &first;
  while (a && b) { // ends: acyclic
    if (a->key < b->key) {
      last->next = a;
      last = a;
      a = a->next;
    } else {
      last->next = b;
      last = b;
      b = b->next;
    }
  }
  last->next = a ? a : b;
  return first.next;
}

struct Node *copy(const struct Node *p) {
  struct Node *head = NULL, **end = &head;
  for (; p; p = p->next) { // ends: acyclic
    struct Node *fresh = calloc(1, sizeof *fresh);
    fresh->key = p->key;
    *end = fresh;
    end = &fresh->next;
  }
  return head;
}

void freeAll(struct Node *p) {
  while (p) { // ends: always
    struct Node *rest = p->next;
    free(p->name);
    free(p);
    p = rest;
  }
}

void freeFromHead(struct List *list) {
  while (list->head) { // ends: always
    struct Node *p = list->head;
    list->head = p->next;
    free(p);
  }
}

void freeRing(struct Node *start) {
  struct Node *p = start;
  do { // ends: always
    struct Node *rest = p->next;
    free(p);
    p = rest;
  } while (p != start);
}

void destroyFromHead(struct List *list) {
  while (list->head) { // ends: acyclic,no-interference
    struct Node *p = list->head;
    list->head = p->next;
    destroy(p);
  }
}

// Each of these can go on for ever on a sound list.

void insertsAhead(struct Node *p) {
  for (; p; p = p->next) { // ends: never
    struct Node *fresh = malloc(sizeof *fresh);
    fresh->next = p->next;
    p->next = fresh;
  }
}

void appends(struct List *list) {
  for (struct Node *p = list->head; p; p = p->next) { // ends: unknown
    struct Node *fresh = calloc(1, sizeof *fresh);
    list->tail->next = fresh;
    list->tail = fresh;
  }
}

static void append(struct Node **at) {
  while (*at)
    at = &(*at)->next;
  *at = calloc(1, sizeof **at);
}
void appendsByCall(struct List *list) {
  for (struct Node *p = list->head; p; p = p->next) // ends: unknown
    append(&list->head);
}

void requeues(struct List *list) {
  for (struct Node *p = list->head, *rest; p; p = rest) { // ends: unknown
    rest = p->next;
    list->tail->next = p;
    list->tail = p;
    p->next = NULL;
  }
}

void replacesWhatItFrees(struct Node *p) {
  while (p) { // ends: unknown
    struct Node *rest = p->next;
    free(p);
    if (rest && !rest->next)
      rest->next = calloc(1, sizeof *rest);
    p = rest;
  }
}

void readsOwnLink(struct Node *p, struct Node *other) {
  struct Node *before = NULL;
  while (p) { // ends: unknown
    p->next = before;
    before = p;
    if (other)
      other->next = NULL;
    p = p->next;
  }
}

void swapsBack(struct Node *p) {
  while (p && p->next) { // ends: unknown
    struct Node *second = p->next;
    p->next = second->next;
    second->next = p;
    p = second;
  }
}

void turnsBackLinks(struct Node *p) {
  for (; p; p = p->next) { // ends: unknown
    if (p->prev)
      p->prev->next = p;
    if (p->next)
      p->next->prev = p->next->next;
  }
}

struct Queue {
  struct Node *head, **end;
};
void appendsAtEnd(struct Queue *queue) {
  for (struct Node *p = queue->head; p; p = p->next) { // ends: unknown
    struct Node *fresh = calloc(1, sizeof *fresh);
    *queue->end = fresh;
    queue->end = &fresh->next;
  }
}
