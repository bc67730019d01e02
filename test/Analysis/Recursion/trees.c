// A walk over a tree or a list is no warning, and ends if that has no cycle.

// RUN: %verify %s
// RUN: rm -f %t && %verify -fplugin-arg-ant-report=%t %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t

struct t {
  struct t *l, *r;
  int v;
  int n;
  struct t **kid;
  struct t *arr;
  struct t *fix[4];
};

int kids(struct t *p) { // ends: acyclic
  int n = 1;
  for (struct t *c = p->l; c; c = c->r)
    n += kids(c);
  return n;
}

int k2(struct t *p) { // ends: acyclic
  int n = 1;
  for (int i = 0; i < p->n; i++)
    n += k2(p->kid[i]);
  return n;
}

int k3(struct t *p) { // ends: acyclic
  int n = 1;
  for (int i = 0; i < p->n; i++)
    n += k3(&p->arr[i]);
  return n;
}

int k4(struct t *p) { // ends: acyclic
  int n = 1;
  if (!p)
    return 0;
  for (int i = 0; i < 4; i++)
    n += k4(p->fix[i]);
  return n;
}

void *malloc(unsigned long);
void free(void *);
int puts(const char *);

struct t *ins(struct t *p, int v) { // ends: acyclic
  if (!p) {
    p = malloc(sizeof *p);
    p->l = p->r = 0;
    p->v = v;
    return p;
  }
  if (v < p->v)
    p->l = ins(p->l, v);
  else
    p->r = ins(p->r, v);
  return p;
}

void mirror(struct t *p) { // ends: unknown
  if (!p)
    return;
  struct t *l = p->l;
  p->l = p->r;
  p->r = l;
  mirror(p->l);
  mirror(p->r);
}

void pr(struct t *p) { // ends: acyclic
  if (!p)
    return;
  pr(p->l);
  puts("x");
  pr(p->r);
}

void show(struct t *);

void pr2(struct t *p) { // ends: acyclic,no-interference
  if (!p)
    return;
  pr2(p->l);
  show(p);
  pr2(p->r);
}

void del(struct t *p) { // ends: acyclic
  while (p) {
    struct t *n = p->r;
    if (p->l)
      del(p->l);
    free(p);
    p = n;
  }
}

struct t *rv(struct t *p) { // ends: acyclic
  if (!p || !p->r)
    return p;
  struct t *h = rv(p->r);
  p->r->r = p;
  p->r = 0;
  return h;
}

int eq(struct t *a, struct t *b) { // ends: acyclic
  return !a || !b ? a == b : a->v == b->v && eq(a->l, b->l) && eq(a->r, b->r);
}

struct t *mg(struct t *a, struct t *b) { // ends: acyclic
  if (!a)
    return b;
  if (!b)
    return a;
  if (a->v < b->v) {
    a->r = mg(a->r, b);
    return a;
  }
  b->r = mg(a, b->r);
  return b;
}

void ins2(struct t **pp, struct t *n) { // ends: acyclic
  if (!*pp)
    *pp = n;
  else if (n->v < (*pp)->v)
    ins2(&(*pp)->l, n);
  else
    ins2(&(*pp)->r, n);
}

int vis(struct t *);

int all(struct t *p) { // ends: acyclic
  int n = 0;
  for (; p; p = p->r)
    n += vis(p);
  return n;
}

int vis(struct t *p) { // ends: acyclic
  return 1 + all(p->l);
}

struct u {
  struct u *parent, *child, *next;
};

int up(struct u *p) { // ends: unknown
  int n = 0;
  for (struct u *c = p->parent->child; c; c = c->next)
    n += up(c);
  return n;
}

// expected-warning@+1 {{[ant-may-diverge]}}
int self(struct u *p) { // ends: never
  int n = 0;
  for (struct u *c = p; c; c = c->next)
    n += self(c);
  return n;
}

int ring(struct u *p) { // ends: never
  for (struct u *c = p->child; c; c = c->next) {
    c->child = c;
    ring(c);
  }
  return 0;
}

void hang(struct u *c) {
  c->child = c;
}

int ring2(struct u *p) { // ends: never
  for (struct u *c = p->child; c; c = c->next) {
    if (!c->next)
      hang(c);
    ring2(c);
  }
  return 0;
}
