/* Instructions that APX's upper registers cannot address or be an operand of, in a loop
   with so many pointers that those registers are in use.  */
#include <immintrin.h>

#define EACH(X)                                                                        \
  X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14)      \
  X(15) X(16) X(17) X(18) X(19)
#define DECLARE(K) char *p##K = rows[K];
#define USE(K)                                                                         \
  sum += __builtin_floor(*(double *)(p##K + 8 * i));                                   \
  v = _mm_insert_epi32(v, *(int *)(p##K + 4 * i + 64), K & 3);                         \
  if (flags[i] & 1 << K) {                                                             \
    v = _mm_shuffle_epi8(v, *(__m128i *)(p##K + 256));                                 \
    sum = *(double *)(p##K + 128) < sum ? sum * 2 : 1;                                 \
    crc = _mm_crc32_u64(crc, *(long *)(p##K + 512)) + _mm_extract_epi64(v, 1);         \
    p##K[i] = crc >> 8;                                                                \
  }                                                                                    \
  crc ^= _mm_movemask_epi8(v) + ((unsigned char)(*(int *)p##K >> 8));                  \
  p##K += flags[i + K];

double kernel(char **rows, const int *flags, int n) {
  EACH(DECLARE)
  double sum = 0;
  unsigned long crc = 0;
  __m128i v = _mm_setzero_si128();
  for (long i = 0; i < n; i++) {
    EACH(USE)
  }
  return sum + crc;
}
