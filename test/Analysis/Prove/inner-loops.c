// What an inner loop, a shift and two reads of one byte say about progress.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <ctype.h>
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

void words(const char *s) {
  while (*s) { // ends: always
    if (isalpha((unsigned char)*s) || *s == '_')
      while (isalnum((unsigned char)*s) || *s == '_')
        s++;
    else
      s++;
    ask();
  }
}

void wordsOfLetters(const char *s) {
  while (*s) // ends: never
    if (isalnum((unsigned char)*s))
      while (isalpha((unsigned char)*s))
        s++;
    else
      s++;
}

void byCalls(const char *s) {
  while (*s) // ends: always
    if ((isdigit)(*s))
      while ((isxdigit)(*s))
        s++;
    else
      s++;
}

// Some locale has a letter beyond ASCII.
void onlyAscii(const unsigned char *s) {
  while (*s) // ends: unknown
    if (isalpha(*s))
      while (*s < 128 && *s)
        s++;
    else
      s++;
}

void runs(const int *v, int n) {
  for (int i = 0, j; i < n; i = j) { // ends: always
    for (j = i; j < n && v[j] == v[i];)
      j++;
    ask();
  }
}

void copiesWords(const char *s, char *out) {
  while (*s) // ends: always
    if (*s == ' ')
      s++;
    else
      while (*s && *s != ' ')
        *out++ = *s++;
}

void changesFirst(char *s) {
  while (*s) // ends: never
    if (*s == ' ') {
      s++;
    } else {
      *s = 'x';
      while (*s && *s != 'x')
        *s++ = ' ';
    }
}

void untilEqual(const int *w, size_t n) {
  for (size_t i = 0; i != n;) // ends: always
    if (w[i] == 0)
      i++;
    else
      while (i != n && w[i] != 0)
        i++;
}
