
// Appended to luaconf.h, so that no work depends on the clock or on addresses.
#define luai_makeseed(L) 20011u
#define l_randomizePivot() 40507u
#define STRCACHE_N 1
#define STRCACHE_M 2
