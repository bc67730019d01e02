// What a run takes as a matter of course: memory, output, and floats that are
// only limits.
// RUN: %verify %s

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Each round has a new block with the same text.
void renames(const char *wanted) {
  char *name = strdup("a");
  while (strcmp(name, wanted) != 0) { // expected-warning {{[ant-may-diverge]}}
    free(name);
    name = strdup("a");
  }
  free(name);
}

void untilMemoryRunsOut(void) {
  for (void *block; (block = malloc(64));)
    free(block);
}

static size_t (*const measures[])(const char *) = {strlen, strlen};

void throughPointer(unsigned which, const char *text) {
  while (*text) // expected-warning {{[ant-may-diverge]}}
    text += measures[which & 1](text) / 2;
}

void behindLimit(const double *rate, const char *text) {
  size_t at = 0;
  while (text[at]) { // expected-warning {{[ant-may-diverge]}}
    if (*rate > 1)
      puts("fast");
    else
      at += text[at] == 'a';
    at += strspn(text + at, "ab");
  }
}

// A long input takes the count past its mark.
void passesMark(FILE *in) {
  for (int count = 0;; count++) // expected-warning {{[ant-may-diverge]}}
    if (getc(in) == EOF && count == 50)
      break;
}

void reachesMark(FILE *in) {
  for (int count = 0;; count++)
    if (getc(in) == EOF && count >= 50)
      break;
}

struct buffer {
  char *bytes;
  size_t size, used;
};
void setUp(struct buffer *b, size_t pages) {
  b->size = pages * 4096;
  b->bytes = malloc(b->size);
  b->used = 0;
}
int convert(char *to, size_t *room, const char *from, size_t *count);

// What the callee writes brings the buffer to where it has too little room.
void fillsUp(struct buffer *b, const char *from, size_t left) {
  int status;
  do { // expected-warning {{[ant-may-diverge]}}
    size_t room = b->size - b->used, count = left;
    status = convert(b->bytes + b->used, &room, from, &count);
    b->used += room;
    from += count;
    left -= count;
  } while (status == 2);
}

struct reader {
  const char *bytes;
  size_t size;
};
struct reader *make(void) { return calloc(1, sizeof(struct reader)); }
__attribute__((used)) static void attach(struct reader *r, const char *bytes,
                                         size_t size) {
  r->bytes = bytes;
  r->size = size;
}

// Bytes that are copied out of a buffer are data, and need no history.
void followsOffsets(struct reader *r, unsigned next) {
  do { // expected-warning {{[ant-may-diverge]}}
    if (next > r->size)
      return;
    size_t count = r->size - next < 4 ? r->size - next : 4;
    unsigned word = 0;
    memcpy(&word, r->bytes + next, count);
    next = count == 4 ? word : 0;
  } while (next != 0);
}
