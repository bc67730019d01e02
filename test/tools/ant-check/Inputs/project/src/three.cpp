namespace app {
int stuck(int n) {
  int k = 0;
  while (n > 0)
    k ^= n;
  return k;
}
} // namespace app
