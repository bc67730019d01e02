// The default level does not warn with inputs that the program cannot give.
// RUN: %verify %s
// RUN: %verify=expected,pedantic -fplugin-arg-ant-level=pedantic %s

#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

struct Range { int size, step; };
void observe();

static void constant(const Range *r) { for (int i = 0; i < 9; i += r->step) {} }
static void listed(int step) { for (int i = 0; i < 9; i += step) {} }
static void rounded(int step) { for (int i = 0; i < 9; i += step) {} }
// A run can choose a float for the bound, so this one does hang.
static void vagueBound(int n, int step) { for (int i = 0; i < n; i += step) {} } // expected-warning {{[ant-diverges]}}
void unfollowedCallers(double d) {
  static const Range fixed = {2, 3};
  constant(&fixed);
  for (int step : {1, 2, 4})
    listed(step);
  rounded(d > 1 ? int(d) : 1);
  vagueBound(int(d), 0);
}

static void afterCall(int step) {
  for (int i = 0; i < 9; i += step) {} // expected-warning {{[ant-may-diverge]}}
}
void unsafeCallers(Range *r) {
  observe();
  afterCall(r->step);
}

enum Format { Byte, Half, Word, Double };
void everyCase(Format f) {
  int size = 0;
  switch (f) {
  case Byte: size = 1; break;
  case Half: size = 2; break;
  case Word: size = 4; break;
  case Double: size = 8; break;
  }
  for (int i = 0; i < 64; i += size) {} // pedantic-warning {{[ant-contract]}}
}

struct Image { Format format; };
void missingCase(const Image &image) {
  int size = 0;
  switch (image.format) {
  case Byte: size = 1; break;
  case Half: size = 2; break;
  case Word: size = 4; break;
  }
  for (int i = 0; i < 64; i += size) {} // expected-warning {{[ant-may-diverge]}}
}

enum Flags { Read = 1, Write = 2, Execute = 4, Sticky = 8 };
void unionOfFlags(Flags f) {
  for (int i = 0; i < 64; i += 15 - f) {} // expected-warning {{[ant-may-diverge]}}
}

size_t room(std::vector<int> &v, std::string &s, unsigned short need) {
  size_t a = v.capacity(), b = s.capacity();
  while (!v.empty() && a < need)
    a *= 2;
  while (b < need)
    b *= 2;
  return a + b;
}

struct Record { int id; char name[32], text[1024]; };
void lengths(const Record &r, const std::string &s) {
  for (unsigned char i = 0; i < strlen(r.name); i++) {}
  if (s.size() < 100)
    for (unsigned char i = 0; i < strlen(s.c_str()); i++) {}
}
void longField(const Record &r) {
  for (unsigned char i = 0; i < strlen(r.text); i++) {} // expected-warning {{[ant-may-diverge]}}
}

void literal() {
  for (int i = 0, step = atoi("4"); i < 9; i += step) {}
}
void parsed(const char *text) {
  for (int i = 0, step = atoi(text); i < 9; i += step) {} // expected-warning {{[ant-may-diverge]}}
}
