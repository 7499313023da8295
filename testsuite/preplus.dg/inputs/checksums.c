/* Three steps of a CRC make a long chain of exclusive ors.  Once the table's address is in
   a register, the two sides of a proof have its operands in different orders.  */

static unsigned table[256], state;
extern signed char small[9];
extern short medium;
void show(unsigned);

#define STEP(byte) state = state >> 8 ^ table[(state ^ (byte)) & 255]
#define ADD(value, verbose)                                                            \
  do {                                                                                 \
    const unsigned long v = (value);                                                   \
    STEP(v), STEP(v >> 8), STEP(v >> 16);                                              \
    if (verbose)                                                                       \
      show(state);                                                                     \
  } while (0)

unsigned *the_table(void) { return table; }

unsigned digest(int verbose, int n) {
  ADD(medium, verbose);
  for (int i = 0; i < n; i++)
    ADD(small[i], verbose);
  ADD(*(volatile signed char *)small, verbose);
  ADD(medium, verbose);
  return state;
}
