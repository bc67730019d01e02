int count(int n, int step) {
  int steps = 0;
  for (int i = 0; i < n; i += step)
    ++steps;
  return steps;
}
