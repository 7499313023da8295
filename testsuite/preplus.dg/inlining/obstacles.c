/* Each call is hot, and each would behave differently, or could, as part of its caller.  */
/* { dg-options "-ffast-math" } */
/* { dg-algorithms auto } */
/* { dg-final { scan-stats kernel {.transformations == 0} inlining } auto } */
#include "../harness.h"
#include "stir.h"

#include <errno.h>

__thread word own[2];
void *volatile seen;

OPAQUE void fill(word *words) { words[31] = 5; }

word framed(word a, word b) { return seen = __builtin_return_address(0), STIR, a; }
word labelled(word a, word b) {
  __asm__("defined_once:");
  return STIR, a;
}
word threaded(word a, word b) { return STIR, own[a & 1] += b; }
word erring(word a, word b) { return STIR, errno = a & 1, b; }
word rounded(word a, word b) { return STIR, a + (word)((b & 255) * 0.5 + 1); }
word varying(word a, word b) {
  word words[32 + (a & 1)];
  return fill(words), STIR, a + words[31];
}
word large(word a, word b) {
  word words[32];
  return fill(words), STIR, a + words[31];
}
__attribute__((optimize("wrapv"))) word wrapping(word a, word b) { return STIR, a; }
word slow(word a, word b) {
  for (word i = 0; i < 20 + (a & 3); i++)
    STIR;
  return a;
}

word kernel(word a, word b, int n) {
  for (int i = 0; i < n * 8; i++) {
    a += framed(a, b);   /* { dg-missed {stays: it looks at its own frame} auto } */
    b += labelled(a, b); /* { dg-missed {stays: it has an asm} auto } */
    a += threaded(a, b); /* { dg-missed {stays: it uses thread-local data} auto } */
    b += erring(a, b);   /* { dg-missed {stays: it uses thread-local data} auto } */
    a += rounded(a, b);  /* { dg-missed {stays: its floating point could round} auto } */
    a += varying(a, b);  /* { dg-missed {stays: it looks at its own frame, or} auto } */
    b += large(a, b);    /* { dg-missed {stays: its frame is larger} auto } */
    a += wrapping(a, b); /* { dg-missed {stays: it has other options} auto } */
    b += slow(a, b);     /* { dg-missed {^a call of slow stays: } auto } */
  }
  return a + b;
}
