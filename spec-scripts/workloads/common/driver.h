/* What the C and C++ drivers share: seeded numbers, a checksum, file input. */
#ifndef PREPLUS_DRIVER_H
#define PREPLUS_DRIVER_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t random_state = 1;
static uint64_t checksum;

static inline void require(int condition, const char *what) {
  if (!condition) {
    fprintf(stderr, "driver: %s\n", what);
    exit(1);
  }
}

static inline void seed_random(const char *digits) {
  random_state = strtoull(digits, NULL, 10);
}

/* A number in [0, bound), from the high bits of a linear congruence. */
static inline uint32_t random_below(uint32_t bound) {
  random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (uint32_t)(((random_state >> 32) * bound) >> 32);
}

static inline void mix(uint64_t value) {
  checksum = (checksum ^ value) * 0x9e3779b97f4a7c15ULL;
  checksum ^= checksum >> 29;
}

/* Eight bytes a step, to keep the driver's share of the run small. */
static inline void mix_bytes(const void *data, size_t size) {
  const unsigned char *bytes = (const unsigned char *)data;
  for (; size >= 8; size -= 8, bytes += 8) {
    uint64_t word;
    memcpy(&word, bytes, 8);
    mix(word);
  }
  while (size--)
    mix(*bytes++);
}

static inline void report(const char *label, unsigned long long count) {
  printf("%s %llu %016llx\n", label, count, (unsigned long long)checksum);
}

/* The whole file, followed by a zero byte. The caller frees it. */
static inline char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  require(file != NULL, path);
  fseek(file, 0, SEEK_END);
  *size = (size_t)ftell(file);
  rewind(file);
  char *data = (char *)calloc(*size + 1, 1);
  require(data && fread(data, 1, *size, file) == *size, path);
  fclose(file);
  return data;
}

#endif
