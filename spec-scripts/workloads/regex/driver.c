/* Usage: FILE PATTERN...  Finds every match of each pattern, as grep -o does. */
#include "../common/driver.h"
#include "xregex.h"

int main(int argc, char **argv)
{
  require(argc > 2, "usage: FILE PATTERN...");
  size_t size;
  char *text = read_file(argv[1], &size);
  for (int i = 2; i < argc; i++) {
    regex_t pattern;
    struct re_registers groups = {0};
    unsigned long matches = 0;
    require(regcomp(&pattern, argv[i], REG_EXTENDED | REG_NEWLINE) == 0, argv[i]);
    for (int at = 0; at < (int)size; matches++) {
      int found = re_search(&pattern, text, size, at, size - at, &groups);
      require(found >= -1, "matcher failed");
      if (found < 0)
        break;
      for (size_t group = 0; group <= pattern.re_nsub; group++)
        mix((uint64_t)groups.start[group] * size + groups.end[group]);
      at = groups.end[0] > found ? groups.end[0] : found + 1;
    }
    regfree(&pattern);
    report("matches", matches);
  }
  return 0;
}
