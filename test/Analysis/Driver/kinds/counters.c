// Counters that cannot reach their bound, each with its repair.
// At this level, a loop without a warning is proved to terminate.
// RUN: %verify -fplugin-arg-ant-level=unproved %s

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

void use(long);

void allBytes(void) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (unsigned char c = 0; c <= 255; c++)
    use(c);
}

void allBytesRepaired(void) {
  unsigned char c = 0;
  do
    use(c);
  while (c++ != 255);
}

void asciiTable(void) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (signed char c = 0; c < 128; c++)
    use(c);
}

void portRange(uint16_t first, uint16_t last) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (uint16_t port = first; port <= last; port++)
    use(port);
}

void portRangeRepaired(uint16_t first, uint16_t last) {
  for (uint32_t port = first; port <= last; port++)
    use(port);
}

void addressRange(uint32_t first, uint32_t last) {
  // expected-warning@+1 {{[ant-contract]}}
  for (uint32_t address = first; address <= last; address++)
    use(address);
}

void fadeOut(void) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (uint8_t level = 255; level > 0; level -= 10)
    use(level);
}

void fadeOutRepaired(void) {
  for (uint8_t level = 255; level > 0; level -= 5)
    use(level);
}

void pagesRepaired(uint32_t size) {
  for (uint64_t offset = 0; offset < size; offset += 4096)
    use(offset);
}

void neighbours(size_t count) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (size_t i = 0; i <= count - 1; i++)
    use(i);
}

void selfAssignment(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; i < n; i = i++)
    use(i);
}

void plusWithoutAssignment(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; i < n; i + 2)
    use(i);
}

void reversedOperator(int n) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int i = 0; i < n; i =+ 1)
    use(i);
}

void straySemicolon(int n) {
  int i = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while (i < n);
  {
    i++;
  }
}

void shadowed(int n) {
  int i = 0;
  // expected-warning@+1 {{[ant-diverges]}}
  while (i < n) {
    int i = 0;
    use(i++);
  }
}

void assignmentAsTest(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (int i = 0; (i = n); i++)
    use(i);
}

void orForAnd(int n) {
  int state = n;
  // expected-warning@+1 {{[ant-diverges]}}
  while (state != 1 || state != 2)
    state = (state + 1) & 3;
}

void chainedComparison(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (unsigned i = 0; 0 <= i < n; i++)
    use(i);
}

void progressTicks(int total) {
  if (total <= 0)
    return;
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int done = 0; done < total; done += total / 100)
    use(done);
}

void progressTicksRepaired(int total) {
  int tick = total / 100 > 0 ? total / 100 : 1;
  for (int done = 0; done < total; done += tick)
    use(done);
}

void bothBooleans(void) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (bool b = false; b <= true; b++)
    use(b);
}

struct Slot {
  unsigned index : 4;
};
void bitField(struct Slot *s) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (s->index = 0; s->index < 16; s->index++) {
  }
}

enum Colour { Red, Green, Blue };
void colours(void) {
  for (enum Colour c = Red; c <= Blue; c++)
    use(c);
}

void lengthBackwards(const char *text) {
  // expected-warning@+1 {{[ant-diverges]}}
  for (size_t i = strlen(text) - 1; i >= 0; i--)
    use(i);
}

void lengthBackwardsRepaired(const char *text) {
  for (size_t i = strlen(text); i-- > 0;)
    use(text[i]);
}

void meetInTheMiddle(unsigned low, unsigned high) {
  if (low > high)
    return;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (low != high) {
    low++;
    high--;
  }
}

void meetInTheMiddleRepaired(unsigned low, unsigned high) {
  while (low < high) {
    low++;
    high--;
  }
}

void blocks(size_t left) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (left > 0)
    left -= 16;
}

void blocksRepaired(size_t left) {
  while (left > 0)
    left -= left < 16 ? left : 16;
}

void chunks(size_t left, size_t limit) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (left > 0) {
    size_t part = left < limit ? left : limit;
    left -= part;
  }
}

void truncatedChunk(uint32_t left) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (left > 0) {
    uint16_t part = left;
    use(part);
    left -= part;
  }
}

void truncatedChunkRepaired(uint32_t left) {
  while (left > 0) {
    uint16_t part = left > 0xffff ? 0xffff : left;
    use(part);
    left -= part;
  }
}

void ringDrain(unsigned head, unsigned tail) {
  // expected-warning@+1 {{[ant-contract]}}
  while (head != tail)
    head = (head + 1) % 64;
}

void floatCounter(void) {
  // expected-warning@+2 {{[ant-diverges]}}
  // expected-note@+1 {{and is never exactly 1}}
  for (float x = 0; x != 1; x += 0.1f)
    use(x);
}

void retry(int failures) {
  int tries = 0;
again:
  tries = 0;
  if (failures > 0 && ++tries < 3)
    // expected-warning@+1 {{[ant-may-diverge]}}
    goto again;
}
