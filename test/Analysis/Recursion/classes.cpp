// Recursion through virtual calls, destructors, operators, templates and
// lambdas.

// RUN: %verify -std=c++20 %s
// RUN: rm -f %t && %verify -std=c++20 -fplugin-arg-ant-report=%t %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t

#include <memory>
#include <vector>
void out(int);

struct J {
  virtual ~J() = default;
  virtual void note(int a);
  virtual int size(int n);
};

// expected-warning@+1 {{[ant-may-diverge]}}
void J::note(int a) { // ends: never
  note(a);
}

int J::size(int n) { // ends: always
  return n <= 0 ? 0 : 1 + size(n - 1);
}

struct Base {
  virtual void step() = 0;
  void run();
  virtual void draw();
};

void Base::run() { // ends: unknown
  out(1);
  step();
}

struct D : Base {
  void step() override;
  void draw() override;
};

// expected-warning@+1 {{[ant-may-diverge]}}
void D::step() { // ends: never
  run();
}

void D::draw() {
  Base::draw();
}

struct Eq {
  virtual bool eq(int);
  virtual bool ne(int);
  virtual void pure() = 0;
};

bool Eq::eq(int x) { // ends: unknown
  return !ne(x);
}

bool Eq::ne(int x) { // ends: unknown
  return !eq(x);
}

struct Deco : Base {
  Base *in;
  void draw() override;
};

void Deco::draw() { // ends: unknown
  in->draw();
}

struct Grp : Base {
  std::vector<Base *> kids;
  void draw() override;
};

void Grp::draw() { // ends: unknown
  for (Base *k : kids)
    k->draw();
}

struct Log {
  ~Log();
};

// expected-warning@+1 {{[ant-diverges]}}
void box() { // ends: never
  Log l;
}

// expected-warning@+1 {{[ant-diverges]}}
Log::~Log() { // ends: never
  box();
}

struct Node {
  std::unique_ptr<Node> next;
  ~Node();
};

Node::~Node() { // ends: acyclic,no-interference
  out(1);
}

struct V {
  V *c;
  virtual ~V();
};

V::~V() { // ends: unknown
  delete c;
}

struct P {
  int x;
  bool operator==(const P &o) const;
  bool operator!=(const P &o) const;
};

// expected-warning@+1 {{[ant-diverges]}}
bool P::operator==(const P &o) const { // ends: never
  return !(*this != o);
}

// expected-warning@+1 {{[ant-diverges]}}
bool P::operator!=(const P &o) const { // ends: never
  return !(*this == o);
}

// expected-warning@+1 {{[ant-may-diverge]}}
template <class T> T sum(T n) { // ends: never
  return n == 0 ? 0 : n + sum(n - 1);
}

int u1(int n) {
  return sum(n) + sum(3u);
}

int lam(int k) {
  auto f = [](auto self, int n) -> int { // ends: always
    return n <= 0 ? 0 : self(self, n - 2);
  };
  return f(f, k);
}

int thr(int n) { // ends: always
  if (n == 3)
    throw 1;
  return thr(n < 3 ? n + 1 : n - 1);
}

void again(int n) { // ends: unknown
  try {
    thr(n);
  } catch (...) {
    again(n);
  }
}

struct T {
  std::vector<T> kids;
  int v;
};

int total(const T &t) { // ends: acyclic
  int s = t.v;
  for (auto &k : t.kids)
    s += total(k);
  return s;
}

struct C {
  C(int n);
  int v;
};

// expected-warning@+1 {{[ant-may-diverge]}}
C::C(int n) : v(n > 0 ? C(n).v : 0) {} // ends: never

int vec(const std::vector<int> &v, size_t i) { // ends: always
  return i >= v.size() ? 0 : v[i] + vec(v, i + 1);
}

// expected-warning@+1 {{[ant-may-diverge]}}
int vecbad(const std::vector<int> &v, size_t i) { // ends: never
  return i >= v.size() ? 0 : v[i] + vecbad(v, i++);
}

struct G {
  int v;
  int get() const;
  int &get();
};

// expected-warning@+1 {{[ant-diverges]}}
int G::get() const { // ends: never
  return get();
}

int sz(int n) { // ends: always
  return sizeof(sz(n));
}
