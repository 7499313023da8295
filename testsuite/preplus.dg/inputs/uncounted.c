/* Functions that must get no path counters.  */
static volatile int calls;

__attribute__((noipa, no_profile_instrument_function)) void shy(void) { calls++; }

#ifdef __x86_64__
__attribute__((noipa, naked)) void bare(void) { __asm__("ret"); }
#endif

int main(void) {
  shy();
  return calls != 1;
}
