// A count that only a call can move is no step of the loop's own.
// RUN: %verify %s

struct stream { unsigned left, made; };
struct writer { struct stream out; unsigned fill, pace; };
int pump(struct stream *);

void flush(struct writer *w) {
  int status = 0;
  while (status == 0 && w->out.left > 0) {
    unsigned before = w->out.made;
    status = pump(&w->out);
    w->fill += w->out.made - before;
  }
}

int puts(const char *);
void paced(struct writer *w) {
  while (w->fill < 8) { // expected-warning {{[ant-may-diverge]}}
    puts("again");
    w->fill += w->pace;
  }
}
