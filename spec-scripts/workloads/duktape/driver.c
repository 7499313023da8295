/* Usage: SCRIPT...  Runs the scripts in one heap, and prints the last value. */
#include <sys/mman.h>

#include "../common/driver.h"
#include "duktape.h"

/* Duktape seeds its string hash with the heap's address, so the heap lies at a
   fixed one. Blocks are powers of two, each after a word with its class. */
#define ARENA_ADDRESS ((void *)0x200000000)
#define ARENA_SIZE ((size_t)512 << 20)

static char *arena;
static size_t arena_used;
static void *free_blocks[64];

static void *allocate(void *user_data, duk_size_t size)
{
  int class = 64 - __builtin_clzll((size + 7) | 31);
  void **block = free_blocks[class];
  if (block) {
    free_blocks[class] = *block;
    return block;
  }
  size_t *header = (size_t *)(arena + arena_used);
  arena_used += (size_t)1 << class;
  require(arena_used <= ARENA_SIZE, "out of memory");
  *header = class;
  return header + 1;
}

static void release(void *user_data, void *block)
{
  if (block) {
    size_t class = ((size_t *)block)[-1];
    *(void **)block = free_blocks[class];
    free_blocks[class] = block;
  }
}

static void *resize(void *user_data, void *block, duk_size_t size)
{
  size_t room = block ? ((size_t)1 << ((size_t *)block)[-1]) - 8 : 0;
  if (block && size <= room)
    return block;
  void *larger = allocate(user_data, size);
  if (block)
    memcpy(larger, block, room);
  release(user_data, block);
  return larger;
}

double driver_random(void)
{
  return random_below(1u << 30) / (double)(1u << 30);
}

int main(int argc, char **argv)
{
  require(argc > 1, "usage: SCRIPT...");
  arena = mmap(ARENA_ADDRESS, ARENA_SIZE, PROT_READ | PROT_WRITE,
               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  require(arena == ARENA_ADDRESS, "cannot map the heap at its fixed address");
  duk_context *context = duk_create_heap(allocate, resize, release, NULL, NULL);
  for (int i = 1; i < argc; i++) {
    size_t size;
    if (duk_peval_string(context, read_file(argv[i], &size)) != 0)
      require(0, duk_safe_to_string(context, -1));
  }
  puts(duk_safe_to_string(context, -1));
  duk_destroy_heap(context);
  return 0;
}
