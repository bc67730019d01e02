// An index that goes round a table stops at its start.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

int byRemainder(const int *table, unsigned size, unsigned key) {
  unsigned start = key % size, slot = start;
  do { // ends: always
    if (table[slot] == 0)
      return 1;
    slot = (slot + 1) % size;
  } while (slot != start);
  return 0;
}

int byMask(const int *table, unsigned mask, unsigned key) {
  unsigned start = key & mask;
  for (unsigned slot = (start + 1) & mask; slot != start; slot = (slot + 1) & mask) // ends: always
    if (table[slot] == 0)
      return 1;
  return 0;
}

int byTest(const int *table, unsigned long size, unsigned long key) {
  unsigned long start = key % size, slot = start;
  while (table[slot] != 0) { // ends: always
    if (++slot == size)
      slot = 0;
    if (slot == start)
      return 0;
  }
  return 1;
}

int backwards(const int *table, int size, int start) {
  if (start < 0 || start >= size)
    return 0;
  int slot = start;
  do // ends: always
    slot = slot == 0 ? size - 1 : slot - 1;
  while (slot != start && table[slot] != 0);
  return slot;
}

unsigned byLongSteps(const int *table, unsigned key) {
  unsigned start = key % 101, slot = start;
  do // ends: always
    slot = (slot + 7) % 101;
  while (slot != start && table[slot] != 0);
  return slot;
}

void startsOutside(unsigned size, unsigned start) {
  unsigned slot = start;
  do // ends: never
    slot = (slot + 1) % size;
  while (slot != start);
}

void startsOutsideMask(unsigned mask, unsigned start) {
  unsigned slot = start;
  do // ends: never
    slot = (slot + 1) & mask;
  while (slot != start);
}
