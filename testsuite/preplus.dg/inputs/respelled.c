// What a pass, or GCC on its behalf, spells anew without changing it.

// The two factors change places once one of them is a part of a vector.
float multiply_add(const int *p, float a, float b, int n) {
  for (int i = 0; i < n; i++)
    b = __builtin_fmaf(p[i], a, b);
  return b;
}

// Each register is widened, and all meet in one sum.
unsigned long checksum(const unsigned long *table, unsigned a, unsigned b, unsigned c,
                       int n) {
  unsigned long s = 0;
  for (int i = 0; i < n; i++) {
    s += table[a] ^ table[b] ^ table[c];
    a = a + 1;
    b = b - a;
    c = c * 3 + b;
  }
  return s * 3 + a + 9UL * b + 7UL * c;
}
