// Hangs that a search finds only if it asks at the right time, and the faults
// for which a loop is blamed although it calls outsiders.
// RUN: %verify %s
// RUN: %verify -fplugin-arg-ant-effort=deep %s

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned word(const unsigned char *at) {
  unsigned value = 0;
  for (int i = 3; i >= 0; i--)
    value = value << 8 | at[i];
  return value;
}

// The next address is read from before the round has ended.
unsigned chain(const unsigned char *data) {
  unsigned at = 0, tag = data[0];
  while (tag == 7) { // expected-warning {{[ant-may-diverge]}}
    at += 5 + word(data + at + 1);
    if (at > 4000)
      return 0;
    tag = data[at];
  }
  return at;
}

static void note(char **seen, const char *name) {
  for (int tries = 0; tries < 2 && !*seen; tries++)
    *seen = strdup(name);
}

void forgets(const char *name, int isLast) {
  char *seen = NULL;
  for (;;) { // expected-warning {{[ant-may-diverge]}}
    puts(name);
    if (isLast && seen)
      break;
    if (seen) {
      free(seen);
      seen = NULL;
    } else {
      note(&seen, name);
    }
  }
  free(seen);
}

// A queue is full at once only if it was never set up.
struct queue {
  char *next, *end;
};
static unsigned put(struct queue *queue, unsigned count) {
  unsigned done = 0;
  if (queue->next == queue->end)
    return 0;
  while (done < count && done < 4)
    queue->next[done++] = 0;
  return done;
}
void pads(struct queue *queue, unsigned left) {
  while (left != 0)
    left -= put(queue, left);
}

// No exit looks at what alternates.
struct lamp {
  int stop;
};
void blinks(struct lamp *lamp) {
  for (int on = 0; !lamp->stop; on = !on)
    printf("%d\n", on);
}

int recode(char *to, size_t *room, const char *from, size_t *count);

int cramped(char *to, size_t size, const char *from, size_t left) {
  int status;
  do { // expected-warning {{[ant-may-diverge]}}
    size_t room = size / 2, count = left;
    status = recode(to, &room, from, &count);
    from += count;
    left -= count;
  } while (status == 1);
  return status;
}

int roomy(char *to, size_t size, const char *from, size_t left) {
  int status;
  if (size < 64)
    return -1;
  do {
    size_t room = size / 2, count = left;
    status = recode(to, &room, from, &count);
    from += count;
    left -= count;
  } while (status == 1);
  return status;
}

// A callee that succeeds is taken to get somewhere.
int drains(char *to, size_t size, const char *from, const size_t *held) {
  for (size_t done = 0; done < size;) {
    size_t room = size - done, count = *held;
    if (recode(to + done, &room, from, &count) != 0)
      return -1;
    done += room;
  }
  return 0;
}

static int complaints;

// No run gets through this: the length of the text is unknown.
static void complain(const char *format, ...) {
  char text[80];
  va_list values;
  va_start(values, format);
  if (vsnprintf(text, sizeof text, format, values) > 0)
    complaints++;
  va_end(values);
}

void numbers(const char *list) {
  while (*list) { // expected-warning {{[ant-may-diverge]}}
    char *end;
    strtol(list, &end, 10);
    if (end != list)
      return;
    complain("no number in %s\n", list);
    list = end;
  }
}

// What a message writes may end the loop.
void patient(const char *list) {
  complaints = 0;
  while (*list && complaints < 3) {
    char *end;
    strtol(list, &end, 10);
    if (end != list)
      return;
    complain("no number in %s\n", list);
    list = end;
  }
}

struct parser {
  int failed;
};

static void fail(struct parser *parser, const char *format, ...) {
  va_list values;
  va_start(values, format);
  parser->failed = vprintf(format, values) > 0 ? 1 : 2;
  if (parser->failed == 1)
    fflush(stdout);
  va_end(values);
}

void strict(struct parser *parser, const char *list) {
  while (*list && !parser->failed) {
    char *end;
    strtol(list, &end, 10);
    if (end != list)
      return;
    fail(parser, "no number in %s\n", list);
    list = end;
  }
}

// A constant pointer that is set out of sight may lead to any global.
extern int *const status;
int more;

static unsigned width(const char *at) {
  unsigned count = 0;
  *status = 0;
  while (count < 2 && at[count] == '#')
    count++;
  *status = count == 0;
  return count;
}

void marks(const char *at) {
  while (*at) // expected-warning {{[ant-may-diverge]}}
    if (at += width(at), *status == 2)
      break;
}

void aliased(const char *at) {
  while (more == 5)
    at += width(at);
}
