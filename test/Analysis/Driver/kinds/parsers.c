// Scanners, parsers and I/O loops.
// At this level, a loop without a warning is proved to terminate.
// RUN: %verify -fplugin-arg-ant-level=unproved %s

#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void use(long);

void unsignedEndOfFile(FILE *f) {
  unsigned char c;
  // expected-warning@+1 {{[ant-diverges]}}
  while ((c = fgetc(f)) != EOF)
    use(c);
}

void discardLine(void) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (getchar() != '\n') {
  }
}

void tokens(char *line) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{'strtok' returns the same pointer each time}}
  for (char *word = strtok(line, " "); word; word = strtok(line, " "))
    puts(word);
}

void forgottenAdvance(const char *text) {
  unsigned letters = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while (*text) {
    if (*text >= 'a')
      letters++;
  }
  use(letters);
}

void lexer(const char *p) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (*p) {
    if (*p == ' ')
      p++;
    else if (*p >= '0' && *p <= '9')
      while (*p >= '0' && *p <= '9')
        p++;
  }
}

void lexerWithCtype(const char *p) {
  while (*p) {
    if (isdigit((unsigned char)*p))
      while (isdigit((unsigned char)*p))
        p++;
    else
      p++;
  }
}

size_t countCharacters(const uint8_t *text, size_t size) {
  size_t count = 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (size_t i = 0; i < size; count++) {
    if (text[i] < 0x80)
      i += 1;
    else if ((text[i] & 0xe0) == 0xc0)
      i += 2;
    else if ((text[i] & 0xf0) == 0xe0)
      i += 3;
  }
  return count;
}

void options(const uint8_t *data, uint8_t size) {
  uint8_t at = 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (at + 2 <= size)
    at += 2 + data[at + 1];
}

void optionsRepaired(const uint8_t *data, uint8_t size) {
  unsigned at = 0;
  while (at + 2 <= size)
    at += 2 + data[at + 1];
}

struct Box {
  uint32_t size, type;
};
void boxes(const char *file, uint32_t end) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (uint32_t at = 0; at < end;) {
    struct Box box;
    memcpy(&box, file + at, sizeof box);
    at += box.size + 8;
  }
}

void signedLength(const signed char *data, int size) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int at = 0; at < size;)
    at += 1 + data[at];
}

void compressedName(const uint8_t *packet, unsigned at) {
  // expected-warning@+2 {{[ant-may-diverge]}}
  // expected-note@+1 {{at = 0, packet[0] = 192, packet[1] = 0}}
  while (packet[at]) {
    if ((packet[at] & 0xc0) == 0xc0)
      at = (packet[at] & 0x3f) << 8 | packet[at + 1];
    else
      at += packet[at] + 1;
  }
}

void compressedNameRepaired(const uint8_t *packet, unsigned at) {
  for (int hops = 0; packet[at] && hops < 128; hops++) {
    if ((packet[at] & 0xc0) == 0xc0)
      at = (packet[at] & 0x3f) << 8 | packet[at + 1];
    else
      at += packet[at] + 1;
  }
}

void runLengths(const uint8_t *in, uint8_t *out, int width) {
  for (int x = 0; x < width;) {
    int run = *in++;
    memset(out + x, *in++, run);
    x += run;
  }
}

void wrapText(int length, int width, int indent) {
  if (width <= 0 || indent < 0)
    return;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (length > 0)
    length -= width - indent;
}

void arguments(int count, char **words) {
  for (int i = 1; i < count; i++)
    if (!strcmp(words[i], "-o") && i + 1 < count)
      puts(words[++i]);
}

void removeZeros(int *values, int count) {
  for (int i = 0; i < count; i++)
    if (values[i] == 0)
      values[i--] = values[--count];
}

void merge(const int *a, int n, const int *b, int m) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int i = 0, j = 0; i < n && j < m;) {
    if (a[i] < b[j])
      i++;
    else if (a[i] > b[j])
      j++;
  }
}

void bubbleSort(int *a, int n) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{neither a ranking function nor a witness was found}}
  for (int swapped = 1; swapped;) {
    swapped = 0;
    for (int i = 1; i < n; i++)
      if (a[i - 1] > a[i]) {
        int kept = a[i];
        a[i] = a[i - 1];
        a[i - 1] = kept;
        swapped = 1;
      }
  }
}

struct Node {
  struct Node *next;
  int key;
};
struct Node *findWithoutAdvance(struct Node *node, int key) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (node)
    if (node->key == key)
      return node;
  return NULL;
}

struct Link {
  struct Link *next;
};
void advancesFromTheHead(struct Link *head) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (struct Link *at = head; at; at = head->next) {
  }
}

void duff(char *to, const char *from, int count) {
  int rounds = (count + 3) / 4;
  switch (count % 4) {
  case 0:
    // expected-warning@+2 {{[ant-unproved]}}
    // expected-note@+1 {{irreducible control flow or a call to setjmp}}
    do {
      *to++ = *from++;
    case 3:
      *to++ = *from++;
    case 2:
      *to++ = *from++;
    case 1:
      *to++ = *from++;
    } while (--rounds > 0);
  }
}
