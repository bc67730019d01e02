void use(int);

void counted(int n) {
  for (int i = 0; i < n; i++)
    use(i);
}

void stepped(int n, int step) {
  for (int i = 0; i < n; i += step)
    use(i);
}

void ray(int x, int y) {
  while (4 * x + y > 0) {
    int t = x;
    use(t);
    x = -2 * t + 4 * y;
    y = 4 * t;
  }
}
