#include "../include/scan.h"

int one(int n, int stride) { return scan(n, stride); }

int sum(int n, int step) {
  int total = 0;
  for (int i = 0; i < n; i += step)
    total ^= i;
  return total;
}
