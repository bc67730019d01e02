// Walks whose bodies hand a node to a callee, or hold a loop that may write.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

struct Node {
  union {
    struct Node *next;
    struct { struct Node *first; } as;
  } u;
  struct Node *link;
  unsigned seen : 1;
  int n;
};
struct Pool { void *spare; int size; };
void note(int);
void *poolAlloc(struct Pool *);

// The loops keep these from being inlined.
#define BUSY for (int i = 0; i < 3; i++) note(i)
void release(struct Pool *pool, void *block) {
  BUSY;
  ((void **)block)[1] = pool->spare;
  pool->spare = block;
}
void mark(struct Node *p) { BUSY; p->seen = 1; }
struct Node *copy(struct Pool *pool, struct Node *rest) {
  struct Node *made = poolAlloc(pool);
  BUSY;
  made->link = rest;
  return made;
}
void append(struct Pool *pool, struct Node *p) { BUSY; p->link = copy(pool, p->link); }

void innerLoop(struct Node *p) {
  for (; p; p = p->link) // ends: acyclic,no-interference
    for (int i = 0; i < 9; i++)
      note(i);
}

void innerLoopRelinks(struct Node *p) {
  for (; p; p = p->link) // ends: never
    for (int i = 0; i < 1; i++)
      p->link = p;
}

void otherField(struct Node *p) {
  for (; p; p = p->link) // ends: acyclic,no-interference
    mark(p);
}

void inUnion(struct Node *p) {
  for (; p; p = p->u.next) // ends: acyclic,no-interference
    mark(p);
}

void otherMember(struct Node *p) {
  for (; p; p = p->u.next) // ends: never
    p->u.as.first = p;
}

void copies(struct Pool *pool, struct Node *p, struct Node *out) {
  for (; p; p = p->link) // ends: acyclic,no-interference
    out = copy(pool, out);
}

void appends(struct Pool *pool, struct Node *p) {
  for (; p; p = p->link) // ends: unknown
    append(pool, p);
}

void releasesPassed(struct Pool *pool, struct Node *p) {
  for (struct Node *rest; p; p = rest) { // ends: acyclic,no-interference
    rest = p->link;
    release(pool, p);
  }
}

void releasesEarly(struct Pool *pool, struct Node *p) {
  for (; p; p = p->link) // ends: unknown
    release(pool, p);
}

void releasesNext(struct Pool *pool, struct Node *p) {
  for (struct Node *rest; p; p = rest) { // ends: unknown
    rest = p->link;
    release(pool, rest);
  }
}

void releasesUnlinked(struct Pool *pool, struct Node **at) {
  for (struct Node *p; (p = *at);) // ends: acyclic,no-interference
    if (p->n) {
      *at = p->link;
      release(pool, p);
    } else {
      at = &p->link;
    }
}

void releasesLinked(struct Pool *pool, struct Node **at) {
  for (struct Node *p; (p = *at);) { // ends: unknown
    at = &p->link;
    release(pool, p);
  }
}
