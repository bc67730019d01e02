// A loop that takes input and leaves at its end.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

struct Source;
int nextByte(struct Source *);
int nextRecord(struct Source *, int *);
int readSome(struct Source *, char *, int);
int writeSome(struct Source *, const char *, int);
int status(struct Source *);
int roll(void);
int store(struct Source *, const char *);
_Bool isLocked(struct Source *);
int isBusy(struct Source *);
void use(const char *);
void parse(FILE *);

int characters(void) {
  int n = 0;
  while (getchar() != EOF) // ends: finite-input
    n++;
  return n;
}

void readsAhead(FILE *in) {
  for (int c = getc(in); c != EOF && c != '\n'; c = getc(in)) // ends: finite-input
    putchar(c);
}

void lines(FILE *in) {
  char line[80], *text = NULL;
  size_t size = 0;
  while (fgets(line, sizeof line, in)) // ends: finite-input
    use(line);
  while (getline(&text, &size, in) != -1) // ends: finite-input
    use(text);
  while (fgets(line, sizeof line, in)) // ends: finite-input,no-interference
    parse(in);
}

void blocks(FILE *in, int fd) {
  char block[64];
  while (fread(block, 1, sizeof block, in) == sizeof block) // ends: finite-input
    use(block);
  while (!feof(in)) // ends: finite-input
    fread(block, 1, sizeof block, in);
  for (;;) { // ends: finite-input
    ssize_t n = read(fd, block, sizeof block);
    if (n < 0 && errno == EINTR)
      continue;
    if (n <= 0)
      break;
  }
}

int numbers(void) {
  int sum = 0, x;
  while (scanf("%d", &x) == 1) // ends: finite-input
    sum += x;
  return sum;
}

static int readWord(FILE *in, char *word, int size) {
  int n = 0, c;
  while ((c = getc(in)) != EOF && c != ' ') // ends: finite-input
    if (n + 1 < size)
      word[n++] = c;
  word[n] = 0;
  return c == EOF ? -1 : n;
}
void words(FILE *in) {
  char word[20];
  while (readWord(in, word, sizeof word) >= 0) // ends: finite-input
    use(word);
}

void ownSource(struct Source *in) {
  for (int c; (c = nextByte(in)) != -1;) // ends: finite-input
    putchar(c);
}

void digits(FILE *in) {
  for (int c; isdigit(c = getc(in));) // ends: finite-input
    putchar(c);
}

void records(struct Source *in) {
  for (int record; nextRecord(in, &record) > 0;) // ends: finite-input
    putchar(record);
}

void ownBlocks(struct Source *in, char *block) {
  while (readSome(in, block, 64) != 0) // ends: finite-input
    use(block);
}

// A finite input does not end these.

void missesEnd(FILE *in) {
  while (getc(in) != '\n') { // ends: never
  }
}

void cannotSeeEnd(FILE *in) {
  for (unsigned char c; (c = getc(in)) != EOF;) { // ends: never
  }
}

void putsBack(FILE *in) {
  for (int c; (c = getc(in)) != EOF;) // ends: never
    if (c == 'x')
      ungetc(c, in);
}

void rewinds(FILE *in) {
  for (int c; (c = getc(in)) != EOF;) // ends: never
    if (c == 'x')
      rewind(in);
}

void opensAgain(const char *path) {
  for (int c = 0; c != EOF;) { // ends: never
    FILE *in = fopen(path, "r");
    c = getc(in);
    fclose(in);
  }
}

void failsToMatch(void) {
  for (int x; scanf("%d", &x) != EOF;) { // ends: never
  }
}

void hasNoRoom(FILE *in) {
  for (char line[1]; fgets(line, sizeof line, in);) { // ends: never
  }
}

void peeks(int fd) {
  for (char c; recv(fd, &c, 1, MSG_PEEK) > 0;) { // ends: never
  }
}

void polls(struct Source *device) {
  while (isBusy(device)) { // ends: never
  }
}

void skipsOthers(FILE *in) {
  while (!isdigit(getc(in))) { // ends: never
  }
}

void awaitsFailure(struct Source *out, const char *text) {
  while (store(out, text) == 0) { // ends: never
  }
}

void readsAnother(FILE **files) {
  while (!feof(files[0])) // ends: never
    getc(files[1]);
}

void waitsForLock(struct Source *device) {
  while (isLocked(device)) { // ends: never
  }
}

// A function's shape says how it reports the end, and the loop's test does not.

void missesOwnEnd(struct Source *in, char *block) {
  for (int c; (c = nextByte(in)) != 0;) // ends: never
    putchar(c);
}

void missesEmptyBlock(struct Source *in, char *block) {
  while (readSome(in, block, 64) != -1) { // ends: never
  }
}

void guessesStatus(struct Source *in) {
  for (int record; nextRecord(in, &record) == 0;) { // ends: never
  }
}

void retries(struct Source *in, char *block) {
  while (readSome(in, block, 64) < 0) { // ends: never
  }
}

void writes(struct Source *out) {
  while (writeSome(out, "y", 1) > 0) { // ends: never
  }
}

void pollsStates(struct Source *device) {
  for (int s; (s = status(device)) == 1 || s == 2;) { // ends: never
  }
}

void hasNoStream(void) {
  for (int n; (n = roll()) >= 0;) // ends: never
    putchar(n);
}
