/* Ends as code that was built for a smaller stack boundary may.  */
#include <stdlib.h>

static volatile int sum;

int main(int argc, char **argv) {
  for (int i = 0; i < 1000; i++)
    if (i % argc == 0)
      sum += i;
  __asm__ volatile("and $-16, %%rsp\n\tpush %%rax\n\txor %%edi, %%edi\n\tcall exit@PLT"
                   :
                   :
                   : "memory");
  abort();
}
