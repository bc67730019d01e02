// What an inner loop, a shift and two reads of one byte say about progress.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <string.h>
int ask(void);

void mustEnter(int sent) {
  while (sent < 10) // ends: always
    for (int got = 0; got == 0;) {
      got = ask();
      sent++;
      if (got == 0)
        break;
    }
}

void neverEnters(int sent) {
  while (sent < 10) // ends: never
    for (int got = 1; got == 0; sent++)
      got = ask();
}

void parts(const char *path) {
  int i = 0;
  do { // ends: always
    while (path[i] && path[i] != '/')
      i++;
    ask();
  } while (path[i++]);
}

void lines(const char *p) {
  while (*p) { // ends: always
    p += strcspn(p, "\n");
    if (*p)
      p++;
  }
}

void staysAtBreak(const char *p) {
  while (*p) { // ends: never
    p += strcspn(p, "\n");
    if (*p == ' ')
      p++;
  }
}

void strides(int j, int bits) {
  if (bits >= 0 && bits <= 30)
    while (j < 512) // ends: always
      j += 1 << bits;
}

void stridesBack(int j, int bits) {
  if (bits >= 0 && bits <= 31)
    while (j < 512) // ends: never
      j += 1 << bits;
}
