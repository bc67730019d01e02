static inline int scan(int n, int stride) {
  int seen = 0;
  for (int i = 0; i < n; i += stride)
    seen ^= i;
  return seen;
}
