/* No instruction can address a slot beyond this array.  */

void g(char *);

long f(long a, long rare) {
  char buffer[(sizeof(long) > 4 ? 3UL : 1UL) << 30];
  if (rare)
    g(buffer);
  return a + 1;
}
