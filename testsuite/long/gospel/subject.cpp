// Many kinds of statement, for the nonsense specifications to work on.  PART picks
// some.

struct Big {
  long a[4];
  unsigned bits : 3;
  virtual int f();
};
typedef int Four __attribute__((vector_size(16)));
int may_throw(int), table[64][64];
Big by_value(Big);

#if PART == 0
int nest(int *p, int n, bool b) {
  int s = 0;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < 9; j++) {
      table[i][j] += b ? p[j] : s;
      s += j;
    }
  return s;
}
#elif PART == 1
double neighbours(double *p, unsigned n, int k) {
  double s = k;
  for (unsigned i = 0; i < n; i++)
    switch (k + i) {
    case 1:
      s *= p[i];
    case 5:
      p[i] = may_throw(k);
    }
  for (unsigned i = 0; i < n; i++) {
    int local[2] = {k, 1};
    while (local[i & 1]-- > 3)
      s += 1;
  }
  return k ? s : p[1];
}
#elif PART == 2
Big objects(Big *p, Big *end, int k) {
  Big sum = *p;
  try {
    sum.bits = p->f() / k;
  } catch (int e) {
    k = e;
  }
  for (; p < end; p++)
    p->a[1] = p->bits + k;
  return by_value(sum);
}
#else
int oddities(Four v, _Complex double z, volatile int *p, int n, ...) {
  static void *places[] = {&&again, &&done};
  int s = 0, room[n];
  for (int i = 8; i > 0; i--) {
    v = v > 1 ? v + v : v << 1;
    asm volatile("" : "+r"(s) : "r"(i), "m"(room[i]));
    z *= __builtin_add_overflow(s, *p, &s) + __real__ z;
  }
again:
  s += v[1] + __builtin_expect(n--, 0);
  goto *places[n < 0];
done:
  return s + (int)__imag__ z;
}
#endif
