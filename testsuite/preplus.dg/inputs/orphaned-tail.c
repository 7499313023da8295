/* Once the jumps to a block have all been replaced by copies, nothing reaches it.  */

#define IF(p) if (__builtin_expect_with_probability(v > a, 1, p))

extern volatile int v;
void g(void);

int f(int a) {
  v = 0;
  IF(0.98) goto done;
one:
  v = 1;
  IF(0.9) goto three;
  v = 2;
  a += v;
  goto one;
three:
  v = 3;
  IF(0.9) goto four;
  goto five;
four:
  v = 4;
  g();
  IF(0.9) goto three;
  goto done;
five:
  v = 5;
  g();
  IF(0.02) goto done;
  v = 6;
  g();
  IF(0.3) goto five;
  goto one;
done:
  return a;
}
