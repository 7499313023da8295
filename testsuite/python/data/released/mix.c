/* Only speculation takes the products off the hot path. */
static volatile char often[1024], rarely[1024];

__attribute__((noipa)) unsigned long mix(unsigned long a, unsigned long b, long steps)
{
  unsigned long sum = 0;
  for (int i = 0; i < 1024; i++) {
    often[i] = i % 10 != 3;
    rarely[i] = i == 50;
  }
  for (long step = 0; step < steps; step++) {
    if (often[step & 1023])
      sum = sum * 3 + ((((a * b ^ 0x5bd1) >> 3) - b) * a | 0x11);
    if (rarely[step & 1023])
      a = sum;
  }
  return sum;
}
