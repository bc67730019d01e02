static_assert(sizeof TEXT == sizeof "a 'é' $5", "");
void two(int n) {
  while (n > 0) {}
}
