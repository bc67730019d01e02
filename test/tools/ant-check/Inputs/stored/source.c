int sum(int n, int step) {
  int total = 0;
  /* é😀 */ for (int i = 0; i < n; i += step)
    total += sizeof("</script><img src=x onerror='document.title=1'>&amp;");
  return total;
}

void rest(volatile int *ready, int n) {
  for (int i = 0; i < n; i++) {}
  while (!*ready) {}
  while (n > 0) {} // NOLINT
}
