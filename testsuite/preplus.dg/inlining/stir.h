/* Statements on the words `a' and `b': too many for GCC to inline, and few enough that a
   hot call of them pays for a copy.  */

#define STEP(k) a = (a ^ b >> (k)) * (2 * (k) + 3) + (k), b += a >> 7 | (k)
#define STIR STEP(1), STEP(2), STEP(3), STEP(4), STEP(5), STEP(6), STEP(7), STEP(8)
