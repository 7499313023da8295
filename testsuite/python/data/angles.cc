// Names and text that a page must not take for markup.
#include <cstdio>
#include <utility>

// NOLINTBEGIN(clang-diagnostic-unknown-attributes): only GCC has noipa.
volatile char often[100], rarely[100];
template <typename T> struct Box {
  template <int N> __attribute__((noipa)) T operator<<(std::pair<T, T> p) {
    T sum = 0, a = p.first, b = p.second; // </script><script>window.hit = 1</script>
    for (int i = 0; i < N * 100; i++) {
      if (often[i % 100])
        sum = sum * 3 ^ a * b; // <img src=x onerror="window.hit = 1"> &lt; <!--
      if (rarely[i % 100])
        a = sum;
    }
    return sum;
  }
};

__attribute__((noipa)) long divide(long a, long b) {
  long sum = 0;
  for (int i = 0; i < 10000; i++) {
    if (often[i % 100])
      sum = sum * 3 ^ a / b;
    if (rarely[i % 100])
      a = sum & 0xffff;
    sum &= 0xffffff;
  }
  return sum;
}

int main() {
  for (int i = 0; i < 100; i++) {
    often[i] = i % 10 != 3;
    rarely[i] = i == 50;
  }
  std::printf("%lu %ld\n", Box<unsigned long>().operator<< <900>({3, 5}),
              divide(99, 7));
}
// NOLINTEND(clang-diagnostic-unknown-attributes)
