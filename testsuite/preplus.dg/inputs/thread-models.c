/* Each function but the last two takes a thread-local address on both sides of a call.  */
extern __thread long shared;
static __thread long own[4];
void bump(long *);
void yield(void);
long hold(void) __attribute__((pure));

void in_loop(int mask, int n) {
  for (int i = 0; i < n; i++) {
    if ((mask >> (i & 1)) & 1)
      bump(&shared);
    yield();
  }
}

void indexed(long k, int n) {
  for (int i = 0; i < n; i++) {
    if (i % 3)
      bump(&own[k & 3]);
    own[1] += hold();
  }
}

long *after_join(int a, int b) {
  if (a)
    bump(&own[2]);
  yield();
  return b ? &own[2] : &shared;
}

long before_call(long a, long b, int n) {
  for (int i = 0; i < n; i++)
    if (own[i & 3])
      own[0] ^= a * b;
  yield();
  return a;
}

static __thread int failures;

long counts_failures(long a, long b, int n) {
  for (int i = 0; i < n; i++) {
    if (hold() > a * b)
      failures++;
    yield();
  }
  return failures;
}
