// With entry=main, opaque code changes only the globals that it has a way to.

// RUN: rm -f %t.jsonl
// RUN: %clang -fplugin=%plugin -fsyntax-only -w -fplugin-arg-ant-entry=main \
// RUN:   -fplugin-arg-ant-report=%t.jsonl %s
// RUN: %python %S/../Inputs/assume/marks.py %s %t.jsonl

int ask(void);
void lend(int *);
void listen(void (*)(void));
int own, lent, heard, reset, tries;

void clear(void) { heard = 0; }
void handler(void) { clear(); }
void startOver(void) {
  for (int i = 0; i < 3; i++)
    reset = ask();
}
int attempt(void) { return ++tries > 9 ? 0 : ask(); }

void unused(int step) {
  for (int i = 0; i < 9; i += step) {} // ends: always
}
int unusedToo(int n) { return n == 0 ? 0 : unusedToo(n); } // ends: always
void onlyByPointer(void) {
  while (ask()) {} // ends: never
}

int main(void) {
  lend(&lent);
  listen(handler);
  listen(onlyByPointer);
  for (own = 0; own < 9; own++) // ends: always
    ask();
  while (attempt()) {} // ends: always
  for (lent = 0; lent < 9; lent++) // ends: no-interference
    ask();
  for (heard = 0; heard < 9; heard++) // ends: no-interference
    ask();
  for (reset = 0; reset < 9; reset++) // ends: unknown
    startOver();
}
