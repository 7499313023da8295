/* For LD_AUDIT: appends to the file LOG each program that runs, and each library that it loads,
   as pairs of paths that end in a null byte.  */

#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

unsigned la_version(unsigned version) { return version < LAV_CURRENT ? version : LAV_CURRENT; }

unsigned la_objopen(struct link_map *map, Lmid_t space, uintptr_t *cookie) {
  char pair[2 * PATH_MAX];
  if (!realpath("/proc/self/exe", pair))
    return 0;
  char *second = pair + strlen(pair) + 1;
  if (!realpath(*map->l_name ? map->l_name : "/proc/self/exe", second))
    return 0;
  const int log = open(LOG, O_WRONLY | O_APPEND | O_CLOEXEC);
  write(log, pair, second + strlen(second) + 1 - pair);
  close(log);
  return 0;
}
