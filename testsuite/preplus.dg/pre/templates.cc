// Code inlined from a template and a lambda, with a destructor to run on the way out.
// { dg-final { scan-stats kernel {removed > 30000} } speculative }
#include "../harness.h"

#include <vector>

template <typename Step> static void repeat(int n, Step step) {
  for (int i = 0; i < n; i++)
    step(i);
}

word kernel(word a, word b, int n) {
  std::vector<word> seen;
  word s = 0;
  repeat(n, [&](int i) {
    if (often[i])
      s = s * 3 ^ (a * b); // { dg-optimized {r\d+\*r} speculative }
    if (rarely[i]) {
      a = s + 1;
      seen.push_back(word(a));
    }
  });
  return s + seen.size();
}
