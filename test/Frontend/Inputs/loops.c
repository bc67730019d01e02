#include <ctype.h>
#include <stdio.h>
#include <string.h>

struct Buffer {
  int length;
  float *data;
};

static int scaled(int n, int step) {
  int total = 0;
  for (int i = 0; i < n; i += step)
    total++;
  return total;
}

int callsScaled(int n) { return scaled(n, 3); }

void fill(struct Buffer *b) {
  for (unsigned char i = 0; i < b->length; i++)
    b->data[i] = 0;
}

int grow(int n) {
  int size = 1;
  while (size < n)
    size *= 2;
  return size;
}

void countDown(unsigned n) {
  for (unsigned i = n; i >= 0; i--)
    putchar('.');
}

void skipLine(void) {
  while (getchar() != '\n') {
  }
}

void repeat(int n, char *to) {
  while (n--)
    memset(to, 0, 4);
}

void poll(volatile int *ready) {
  while (!*ready) {
  }
}

void stride(int n, int step) {
  for (int i = 0; i < n; i += step) {
  }
}

void silenced(int n, int step) {
  for (int i = 0; i < n; i += step) { // NOLINT(ant-may-diverge)
  }
}
