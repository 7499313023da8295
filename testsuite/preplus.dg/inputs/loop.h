/* Defines the function NAME, whose product only speculation can remove.  */
#define DEFINE_LOOP(name, product)                                                     \
  OPAQUE word name(word a, word b, int n) {                                            \
    word s = 0;                                                                        \
    for (int i = 0; i < n; i++) {                                                      \
      if (often[i])                                                                    \
        s = s * 3 ^ (product);                                                         \
      if (rarely[i])                                                                   \
        a = s + 1;                                                                     \
    }                                                                                  \
    return s;                                                                          \
  }
