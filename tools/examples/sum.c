int sum(const int *values, int n, int step) {
  int total = 0;
  for (int i = 0; i < n; i += step)
    total += values[i];
  return total;
}

// The check on the way to this loop is what ANT asks for above.
int checked_sum(const int *values, int n, int step) {
  if (step <= 0)
    return 0;
  int total = 0;
  for (int i = 0; i < n; i += step)
    total += values[i];
  return total;
}
