// Memory that the declared types do not name goes by the names of locals, and
// else by the cast that the source has.

// RUN: %verify --target=x86_64-linux-gnu -fplugin-arg-ant-level=pedantic %s

struct Layer {
  struct Layer *below;
  void *payload;
  int stride, margin, width;
};

void farAway(struct Layer *top) {
  int stride = top->below->below->below->below->below->below->stride;
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when stride = 0}}
  // expected-note@+1 {{if and only if stride > 0}}
  for (int i = 0; i < 9; i += stride) {
  }
}

#define FIVE below->below->below->below->below
void tooFarForAName(struct Layer *top) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note-re@+1 {{when (what is read at line {{[0-9]+}}) = 0}}
  for (int i = 0; i < 9; i += top->FIVE->FIVE->FIVE->FIVE->FIVE->stride) {
  }
}

void behindAHeader(struct Layer *top) {
  const short *steps = (const short *)top->payload + 4;
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when steps[1] = 0}}
  // expected-note@+1 {{if and only if steps[1] > 0}}
  for (int i = 0; i < 9; i += steps[1]) {
  }
}

void pointsElsewhereByThen(struct Layer *top, const short *other) {
  const short *steps = (const short *)top->payload + 4;
  const short *used = steps + 1;
  steps = other;
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{when used[0] = 0}}
  for (int i = 0; i < 9; i += *used) {
  }
}

void container(void **payload) {
  struct Layer *layer = (struct Layer *)((char *)payload - sizeof(void *));
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{when layer->margin = 0}}
  for (int i = 0; i < 9; i += layer->margin) {
  }
}

void castInPlace(void *layer) {
  // expected-warning@+3 {{may never terminate}}
  // expected-note@+2 {{when ((struct Layer *)layer)->margin = 0}}
  // expected-note@+1 {{if and only if ((struct Layer *)layer)->margin > 0}}
  for (int i = 0; i < 9; i += ((struct Layer *)layer)->margin) {
  }
}

void rawCast(void *words) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{when ((int *)words)[3] = 0}}
  for (int i = 0; i < 9; i += ((int *)words)[3]) {
  }
}

extern char arena[];
#define LAYER (*(struct Layer *)arena)
void inAGlobalBuffer(void) {
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{when Layer = (struct Layer *)arena, Layer->stride = 0, Layer->margin = -1, Layer->width = 0}}
  for (int i = LAYER.margin; i < LAYER.width; i += LAYER.stride) {
  }
}

int begin(void), step(void);
void oneVariableForTwoCalls(void) {
  int status = begin();
  // expected-warning@+2 {{may never terminate}}
  // expected-note@+1 {{when begin() = 0, step() = 0}}
  while (status == 0)
    status = step();
}
