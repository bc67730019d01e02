// Numeric algorithms that stall, and the versions that do not.
// At this level, a loop without a warning is proved to terminate.
// RUN: %verify -fplugin-arg-ant-level=unproved %s

#include <stdint.h>

void use(long);

int gcdBySubtraction(int a, int b) {
  if (a < 0 || b < 0)
    return 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (a != b) {
    if (a > b)
      a -= b;
    else
      b -= a;
  }
  return a;
}

int gcdBySubtractionRepaired(int a, int b) {
  if (a <= 0 || b <= 0)
    return 0;
  while (a != b) {
    if (a > b)
      a -= b;
    else
      b -= a;
  }
  return a;
}

int gcd(int a, int b) {
  while (b) {
    int rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

int trailingZeros(unsigned x) {
  int count = 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (!(x & 1)) {
    x >>= 1;
    count++;
  }
  return count;
}

int trailingZerosRepaired(unsigned x) {
  int count = 0;
  if (!x)
    return 32;
  while (!(x & 1)) {
    x >>= 1;
    count++;
  }
  return count;
}

uint32_t normalise(uint32_t mantissa) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (!(mantissa & 0x80000000u))
    mantissa <<= 1;
  return mantissa;
}

uint32_t normaliseRepaired(uint32_t mantissa) {
  while (mantissa && !(mantissa & 0x80000000u))
    mantissa <<= 1;
  return mantissa;
}

long stripZeros(long n) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (n % 10 == 0)
    n /= 10;
  return n;
}

long stripZerosRepaired(long n) {
  while (n != 0 && n % 10 == 0)
    n /= 10;
  return n;
}

void digits(unsigned n, unsigned base) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  do
    use(n % base);
  while (n /= base);
}

void digitsRepaired(unsigned n, unsigned base) {
  if (base < 2)
    return;
  do
    use(n % base);
  while (n /= base);
}

unsigned growByHalf(unsigned capacity, unsigned needed) {
  if (capacity == 0 || needed > 1000000)
    return 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (capacity < needed)
    capacity += capacity / 2;
  return capacity;
}

unsigned growByHalfRepaired(unsigned capacity, unsigned needed) {
  if (needed > 1000000)
    return 0;
  while (capacity < needed)
    capacity += capacity / 2 + 1;
  return capacity;
}

unsigned long doubleFromEmpty(unsigned long capacity, unsigned needed) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (capacity < needed)
    capacity *= 2;
  return capacity;
}

int decimalWidth(int n) {
  int width = 1;
  // expected-warning@+1 {{[ant-overflow]}}
  for (int power = 10; power <= n; power *= 10)
    width++;
  return width;
}

int bitLength(unsigned n) {
  unsigned bits = 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (unsigned mask = 1; mask <= n; mask <<= 1)
    bits++;
  return bits;
}

void halveRoundingUp(int n) {
  // expected-warning@+1 {{[ant-diverges]}}
  while (n > 0)
    n = (n + 1) / 2;
}

void halveRoundingUpRepaired(int n) {
  while (n > 1)
    n = (n + 1) / 2;
}

void fenwickAdd(int *tree, int size, int at) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (int i = at; i <= size; i += i & -i)
    tree[i]++;
}

int fenwickSum(const int *tree, int at) {
  int sum = 0;
  for (int i = at; i > 0; i -= i & -i)
    sum += tree[i];
  return sum;
}

void subsets(unsigned mask) {
  for (unsigned s = mask; s; s = (s - 1) & mask)
    use(s);
}

void subsetsWithEmpty(int mask) {
  if (mask < 0)
    return;
  // expected-warning@+1 {{[ant-diverges]}}
  for (int s = mask; s >= 0; s = (s - 1) & mask)
    use(s);
}

void toRoot(int node) {
  // expected-warning@+1 {{[ant-diverges]}}
  while (node >= 0)
    node = (node - 1) / 2;
}

unsigned squareRoot(unsigned n) {
  unsigned x = n, previous = 0;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (x != previous) {
    previous = x;
    x = (x + n / x) / 2;
  }
  return x;
}

unsigned squareRootRepaired(unsigned n) {
  unsigned x = n, y = n / 2 + 1;
  while (y < x) {
    x = y;
    y = (x + n / x) / 2;
  }
  return x;
}

int isPrime(unsigned n) {
  for (unsigned d = 2; d * d <= n; d++)
    if (n % d == 0)
      return 0;
  return 1;
}

void collatz(unsigned long n) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (n != 1)
    n = n % 2 ? 3 * n + 1 : n / 2;
}

int wrapAngle(int angle, int period) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (angle >= period)
    angle -= period;
  return angle;
}

int yearOf(int days) {
  int year = 1980;
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (days > 365) {
    if (year % 4 == 0) {
      if (days > 366) {
        days -= 366;
        year++;
      }
    } else {
      days -= 365;
      year++;
    }
  }
  return year;
}

int yearOfRepaired(int days) {
  int year = 1980;
  for (;;) {
    int length = year % 4 == 0 ? 366 : 365;
    if (days <= length)
      return year;
    days -= length;
    year++;
  }
}

void signedVarint(int64_t value) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (value & ~0x7f) {
    use(value & 0x7f);
    value >>= 7;
  }
}

void varint(uint64_t value) {
  while (value & ~0x7full) {
    use(value & 0x7f);
    value >>= 7;
  }
}

unsigned foldChecksum(unsigned sum) {
  while (sum >> 16)
    sum = (sum & 0xffff) + (sum >> 16);
  return sum;
}

unsigned addWithCarry(unsigned a, unsigned b) {
  // expected-warning@+2 {{[ant-unproved]}}
  // expected-note@+1 {{arithmetic that is not linear}}
  while (b) {
    unsigned carry = a & b;
    a ^= b;
    b = carry << 1;
  }
  return a;
}

void shellGaps(int n) {
  int gap = 1;
  while (gap < n / 3)
    gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3)
    use(gap);
}

void drawLine(int x, int x1) {
  int direction = x < x1 ? 1 : -1;
  while (x != x1)
    x += direction;
}

void approach(int position, int target) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  while (position != target)
    position += position < target ? 2 : -2;
}

void ease(int position, int target) {
  // expected-warning@+1 {{[ant-diverges]}}
  while (position != target)
    position += (target - position) / 4;
}

void wideRepaired(unsigned __int128 value) {
  while (value)
    value /= 10;
}

void oddWidth(unsigned _BitInt(9) count) {
  // expected-warning@+1 {{[ant-may-diverge]}}
  for (uint8_t i = 0; i < count; i++)
    use(i);
}
