#include <scan.h>

int two(int n, int stride) { return scan(n, stride); }

void clear(int *items, int n) {
  for (int i = 0; i < n; i++)
    items[i] = 0;
}
