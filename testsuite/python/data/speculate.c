/* Two functions, in each of which MC-PRE moves work out of the loop. */
int printf(const char *, ...);

#define LOOP(name, operation)                                                          \
  __attribute__((noipa)) unsigned name(unsigned a, unsigned b) {                       \
    static volatile unsigned sum;                                                      \
    for (volatile int i = 0; i < 1000; i++) {                                          \
      if (i % 100 == 99)                                                               \
        a += sum;                                                                      \
      if (i % 10)                                                                      \
        sum += operation;                                                              \
    }                                                                                  \
    return sum;                                                                        \
  }

#ifndef NAME
#define NAME(function) function
#endif

LOOP(NAME(first), a *b)
LOOP(NAME(second), (a ^ b) * b)

int NAME(main)(void) {
  printf("%u %u\n", NAME(first)(3, 5), NAME(second)(7, 11));
  return 0;
}
