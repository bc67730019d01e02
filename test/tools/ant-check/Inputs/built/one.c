_Static_assert(sizeof TEXT == sizeof "a 'é' $5" && PRECOMPILED, "");
void one(int n) {
  while (n > 0) {}
}
