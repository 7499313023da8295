/* Duktape, without the parts that depend on the clock or on load addresses. */
#define DUK_COMPILING_DUKTAPE
#include "duktape.h"

double driver_random(void);
#define DUK_USE_GET_RANDOM_DOUBLE(user_data) driver_random()
/* This cache hashes the addresses of string literals. */
#undef DUK_USE_LITCACHE_SIZE

#include "duktape.c"
