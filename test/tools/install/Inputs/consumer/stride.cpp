int stride(int left, int width) {
  while (left > 0)
    left -= width;
  return left;
}
