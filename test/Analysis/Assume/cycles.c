// A cycle that the code builds is warned of at the default level.

// RUN: %verify %s

#include <stdio.h>
#include <stdlib.h>

struct Node {
  struct Node *next;
  int key;
};

void pushesOneNodeTwice(void) {
  struct Node *top = NULL, node = {NULL, 1};
  for (int i = 0; i < 3; i++) {
    node.next = top;
    top = &node;
  }
  // expected-warning@+1 {{loop may never terminate}}
  for (struct Node *p = top; p; p = p->next)
    printf("%d\n", p->key);
}

static struct Node *makeRing(int n) {
  struct Node *first = calloc(1, sizeof *first), *last = first;
  for (int i = 1; i < n; i++)
    last = last->next = calloc(1, sizeof *last);
  last->next = first;
  return first;
}

int seeksEndOfRing(int n) {
  int sum = 0;
  // expected-warning@+1 {{loop may never terminate}}
  for (struct Node *p = makeRing(n); p; p = p->next)
    sum += p->key;
  return sum;
}

int goesRoundOnce(int n) {
  struct Node *first = makeRing(n), *p = first;
  int sum = 0;
  do
    sum += p->key;
  while ((p = p->next) != first);
  return sum;
}
