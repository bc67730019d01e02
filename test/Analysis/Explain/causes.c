// The cause of a hang is told truly, and without the model's wrap constants.

// RUN: %verify --target=x86_64-linux-gnu -fplugin-arg-ant-level=pedantic %s

int getchar(void);
typedef unsigned long size_t;

void unchanged(int n) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{nothing in the loop changes what its exit depends on}}
  while (n > 0) {
  }
}

void alwaysTrue(int state) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{its condition is always true}}
  while (state != 1 || state != 2)
    state = state / 2;
}

void chained(int n) {
  if (n > 1)
    // expected-warning@+2 {{never terminates}}
    // expected-note@+1 {{'i' stays at 0, so the same iteration repeats}}
    for (int i = 0; 0 <= i < n; i /= 2) {
    }
}

struct Ring {
  unsigned index : 4;
};
void narrowField(struct Ring *r) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'r->index' is a field of 4 bits and stays between 0 and 15, so its test never ends the loop}}
  for (r->index = 0; r->index < 16; r->index++) {
  }
}

void narrowResult(void) {
  unsigned char c;
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'c' is 'unsigned char' and stays between 0 and 255, so its test never ends the loop}}
  while ((c = getchar()) != -1) {
  }
}

void bothTruthValues(void) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'b' is '_Bool' and stays between 0 and 1, so its test never ends the loop}}
  for (_Bool b = 0; b <= 1; b++) {
  }
}

void neverNegative(unsigned n) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'i' is 'unsigned int' and is never negative, so its test never ends the loop}}
  for (unsigned i = n; i >= 0; i--) {
  }
}

void emptyCount(size_t count) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'count - 1' is negative, and wraps to a huge unsigned value that 'i' never passes}}
  for (size_t i = 0; i <= count - 1; i++) {
  }
}

void narrowCounter(int n) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{'i' is 'unsigned char' and wraps from 255 to 0 before it reaches 'n - 1'}}
  // expected-note@+1 {{declare 'i' as 'int'}}
  for (unsigned char i = 0; i < n - 1; i++) {
  }
}

void stepsOver(size_t left) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'left' moves in steps of 4, so it steps over 0 and wraps around}}
  while (left != 0)
    left -= 4;
}

void throughUnion(void) {
  union {
    unsigned all;
    unsigned char low;
  } u = {0};
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'u.low' is 'unsigned char' and stays between 0 and 255, so its test never ends the loop}}
  while (u.all < 256)
    u.low |= 1;
}

struct Page {
  char text[64];
  unsigned length;
};
void boundInMemory(struct Page *page) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'i' is 'unsigned short' and wraps from 65535 to 0 before it reaches 'page->length'}}
  for (unsigned short i = 0; i < page->length; i++)
    page->text[i % 64] = 0;
}

void reachesButCannotPass(unsigned char last) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{wraps from 255 to 0 before it passes 'last'}}
  for (unsigned char c = 0; c <= last; c++) {
  }
}

void testedAfterItsStep(int n) {
  unsigned char i = 0;
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'i' is 'unsigned char' and wraps from 255 to 0 before it reaches 'n'}}
  do {
  } while (++i < n);
}

void unevenSteps(int n) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'i' is 'unsigned char' and wraps past 255 before it reaches 'n'}}
  for (unsigned char i = 0; i < n; i += i % 2 ? 1 : 3) {
  }
}

// 'i' does reach 'n'.
void halfOfIt(unsigned n) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{wraps from 255 to 0 without ever ending the loop}}
  for (unsigned char i = 0; i / 2 < n; i++) {
  }
}

void countingField(struct Ring *r, unsigned n) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'r->index' is a field of 4 bits and wraps from 15 to 0}}
  for (r->index = 0; r->index < n; r->index++) {
  }
}

void doublesPastItsType(int offset) {
  size_t top = offset;
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'size' is 'size_t' and doubles until it wraps to 0 and stays there, without ever passing 'top', which is huge since 'offset' is negative}}
  for (size_t size = 2; size <= top; size *= 2) {
  }
}

void powersOfThree(unsigned n) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{'power' is 'unsigned int' and is multiplied by 3 until it wraps around, without ever meeting 'n'}}
  for (unsigned power = 1; power != n; power *= 3) {
  }
}

void signedStepsOver(int n) {
  if (n > 0)
    // expected-warning@+2 {{may never terminate}}
    // expected-note@+1 {{'i' moves in steps of 2, so it steps over 'n' and goes on}}
    for (int i = 0; i != n; i += 2) {
    }
}

void startsBeyond(int n) {
  if (n < 0)
    // expected-warning@+2 {{never terminates}}
    // expected-note@+1 {{'i' keeps rising, away from the value that would end the loop}}
    for (int i = 0; i != n; i += 2) {
    }
}

void outrun(int at, int end) {
  // expected-warning@+2 {{never terminates}}
  // expected-note@+1 {{'end' rises faster than 'at', so 'at' never catches up}}
  for (; at < end; at++)
    end += 2;
}

void noPattern(void) {
  // expected-warning@+2 {{never terminate}}
  // expected-note@+1 {{'y' changes, but never to a value that ends the loop}}
  for (unsigned y = 1; y != 2; y = (5 * y + 2) | 1) {
  }
}
