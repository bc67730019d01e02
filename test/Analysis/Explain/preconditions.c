// A precondition is written as the source would have it.

// RUN: %verify --target=x86_64-linux-gnu -fplugin-arg-ant-level=pedantic %s

typedef unsigned long size_t;
typedef unsigned char byte;

void byLocal(size_t total, size_t done) {
  size_t rest = total - done;
  // expected-warning@+4 {{may never terminate}}
  // expected-note-re@+3 {{if and only if rest <= 65535{{$}}}}
  // expected-note@+2 {{before it reaches 'rest'}}
  // expected-note@+1 {{assert the precondition}}
  for (unsigned short i = 0; i < rest; i++) {
  }
}

void byExpression(size_t bits) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if and only if (bits + 7) / 8 <= 255{{$}}}}
  for (byte i = 0; i < (bits + 7) / 8; i++) {
  }
}

// An assertion before the loop could not name it.
void localOfTheLoop(size_t rows, size_t columns) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{if and only if rows * columns <= 255}}
  // expected-note@+1 {{assert the precondition}}
  for (size_t cells = rows * columns, i = 0; i < cells; i = (byte)(i + 1)) {
  }
}

void staleLocal(size_t total, size_t done, int resets) {
  size_t rest = total - done;
  size_t bound = rest;
  if (resets)
    rest = 0;
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{if and only if bound <= 255}}
  for (byte i = 0; i < bound; i++) {
  }
}

void outOfScope(size_t total, size_t done) {
  {
    size_t rest = total - done;
    total = rest;
  }
  // The parameter's name stands for its value on entry.
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{if and only if total - done <= 255}}
  for (byte i = 0; i < total; i++) {
  }
}

void shadowed(size_t total, size_t done) {
  size_t rest = total - done;
  total = rest;
  {
    int rest = 1;
    // expected-warning@+2 {{may never terminate}}
    // expected-note@+1 {{if and only if total - done <= 255}}
    for (byte i = 0; i < total; i += rest) {
    }
  }
}

void noCastNeeded(const byte *record, size_t left) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{if left <= 1 || left < 256*record[0] + record[1]}}
  while (left >= 2) {
    unsigned length = record[0] << 8 | record[1];
    if (length > left)
      break;
    record += length;
    left -= length;
  }
}

void noCastAfterATest(unsigned low, unsigned high) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if high >= low && high - low <= 1{{$}}}}
  while (high - low > 1)
    low = (low + high) / 2 + (high < low);
}

void anyBit(unsigned long word) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if and only if word != 0{{$}}}}
  for (unsigned long bit = 1ul << 63; !(word & bit); bit >>= 1) {
  }
}

void anyBitByNumber(unsigned word) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if and only if word != 0{{$}}}}
  for (unsigned at = 0; !(word >> at & 1); at = (at + 1) % 32) {
  }
}

void someBits(unsigned word, int tries) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if and only if tries <= 0 || (word & 0xfff) != 0{{$}}}}
  for (unsigned bit = 0x800; tries > 0 && !(word & bit); bit >>= 1) {
  }
}

void firstDifference(unsigned left, unsigned right) {
  unsigned differing = left ^ right;
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{if and only if differing != 0{{$}}}}
  for (unsigned bit = 0x80000000; !(differing & bit); bit >>= 1) {
  }
}

void flagTest(unsigned options, _Bool forced) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{if and only if forced || (options & 0x60) != 0}}
  for (int i = 0; i < 8;)
    if (forced || options & 0x60)
      i++;
}

void noShiftNeeded(int offset) {
  size_t top = offset >> 2;
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{if and only if offset >= 0}}
  for (size_t size = 1; size <= top; size *= 2) {
  }
}
