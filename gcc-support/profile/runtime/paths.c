/* The run-time library of `paths-generate'.  When a program or a shared library ends,
   it adds the counts to the file that docs/formats.md describes.  */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define HIDDEN __attribute__((visibility("hidden")))

/* A program built for a smaller stack boundary may call `exit' with its stack so.  */
#if defined __i386__ || defined __x86_64__
#define ALIGNS_STACK __attribute__((force_align_arg_pointer))
#else
#define ALIGNS_STACK
#endif

static const char header[] = "preplus-paths 1";

/* rtl-passes/resource/path-counters.cc makes one for each function, and the linker gathers them.
 */
struct function {
  const char *library;
  const char *file;
  const char *name;
  const char *checksum;
  uint64_t *counts;
  uint64_t *counts_end;
};
extern struct function __start_preplus_paths[] HIDDEN __attribute__((weak));
extern struct function __stop_preplus_paths[] HIDDEN __attribute__((weak));

#define FOR_EACH_FUNCTION(f)                                                           \
  for (const struct function *f = __start_preplus_paths; f != __stop_preplus_paths; f++)

/* What `library' points to.  It brings this file out of the archive, and its number is
   that of the layout above.  */
HIDDEN const char __preplus_paths_library_1 = 0;

struct record {
  char *name;
  uint64_t checksum, path, count;
};

struct records {
  struct record *all;
  size_t size, capacity;
};

/* The functions that can fail return the reason, or null.  */

static const char *add(struct records *records, const char *name, uint64_t checksum,
                       uint64_t path, uint64_t count) {
  if (records->size == records->capacity) {
    const size_t capacity = 2 * records->capacity + 64;
    struct record *all = realloc(records->all, capacity * sizeof *all);
    if (!all)
      return strerror(ENOMEM);
    records->all = all;
    records->capacity = capacity;
  }
  const struct record record = {strdup(name), checksum, path, count};
  if (!record.name)
    return strerror(ENOMEM);
  records->all[records->size++] = record;
  return NULL;
}

/* Path 0 is always there, to tell a function that did not run from a foreign one.  */
static const char *add_own(struct records *records, const char *file) {
  const char *failure = NULL;
  FOR_EACH_FUNCTION (f)
    if (strcmp(f->file, file) == 0)
      for (const uint64_t *count = f->counts; count != f->counts_end && !failure;
           count++)
        if (*count != 0 || count == f->counts)
          failure = add(records, f->name, strtoull(f->checksum, NULL, 10),
                        (uint64_t)(count - f->counts), *count);
  return failure;
}

static const char *add_stored(struct records *records, FILE *in) {
  static const char damaged[] = "it is damaged or of another kind; remove it";
  const char *failure = NULL;
  char *line = NULL;
  size_t capacity = 0, lines = 0, declared = 0;
  int ended = 0;
  for (; !failure && getline(&line, &capacity, in) > 0; lines++) {
    line[strcspn(line, "\r\n")] = 0;
    uint64_t checksum, path, count;
    int name = 0;
    if (lines == 0 || ended)
      failure = !ended && strcmp(line, header) == 0 ? NULL : damaged;
    else if (sscanf(line, "%" SCNu64 " %" SCNu64 " %" SCNu64 " %n", &checksum, &path,
                    &count, &name) == 3 &&
             line[name] != 0)
      failure = add(records, line + name, checksum, path, count);
    else if (sscanf(line, "end %zu", &declared) == 1 && declared == records->size)
      ended = 1;
    else
      failure = damaged;
  }
  free(line);
  if (ferror(in))
    return strerror(errno);
  return failure || ended || lines == 0 ? failure : damaged;
}

static int compare(const void *left, const void *right) {
  const struct record *a = left, *b = right;
  const int names = strcmp(a->name, b->name);
  if (names != 0)
    return names;
  if (a->checksum != b->checksum)
    return a->checksum < b->checksum ? -1 : 1;
  return (a->path > b->path) - (a->path < b->path);
}

static void print_merged(const struct records *records, FILE *out) {
  qsort(records->all, records->size, sizeof *records->all, compare);
  fprintf(out, "%s\n", header);
  size_t printed = 0;
  for (size_t i = 0; i < records->size; printed++) {
    const struct record *first = &records->all[i];
    uint64_t count = 0;
    for (; i < records->size && compare(first, &records->all[i]) == 0; i++)
      if (__builtin_add_overflow(count, records->all[i].count, &count))
        count = UINT64_MAX;
    fprintf(out, "%" PRIu64 " %" PRIu64 " %" PRIu64 " %s\n", first->checksum,
            first->path, count, first->name);
  }
  fprintf(out, "end %zu\n", printed);
}

/* In one step, so that a crash or a full disk loses no earlier counts.  */
static const char *replace(const char *file, const struct records *records) {
  char *draft;
  if (asprintf(&draft, "%s.tmp%ld", file, (long)getpid()) < 0)
    return strerror(ENOMEM);
  FILE *out = fopen(draft, "we");
  int written = out != NULL;
  if (out) {
    print_merged(records, out);
    written = !ferror(out);
    written &= fclose(out) == 0;
  }
  const char *failure = written && rename(draft, file) == 0 ? NULL : strerror(errno);
  if (failure)
    unlink(draft);
  free(draft);
  return failure;
}

/* Whoever held the lock before may have replaced the file; then this tries the new one.
 */
static const char *open_locked(const char *file, FILE **stream) {
  for (;;) {
    if (!(*stream = fopen(file, "a+e")))
      return strerror(errno);
    struct stat held, named;
    if (fstat(fileno(*stream), &held) != 0 || !S_ISREG(held.st_mode))
      return "it is not a regular file";
    while (flock(fileno(*stream), LOCK_EX) != 0)
      if (errno != EINTR)
        return strerror(errno);
    if (stat(file, &named) == 0 && named.st_dev == held.st_dev &&
        named.st_ino == held.st_ino) {
      rewind(*stream);
      return NULL;
    }
    fclose(*stream);
  }
}

static void merge_into(const char *file) {
  struct records records = {NULL, 0, 0};
  FILE *stored = NULL;
  const char *failure = open_locked(file, &stored);
  if (!failure)
    failure = add_stored(&records, stored);
  if (!failure)
    failure = add_own(&records, file);
  if (!failure)
    failure = replace(file, &records);
  if (failure)
    fprintf(stderr, "preplus: cannot add path counts to %s: %s\n", file, failure);
  if (stored)
    fclose(stored);
  for (size_t i = 0; i < records.size; i++)
    free(records.all[i].name);
  free(records.all);
}

/* The lowest priority open to programs, so that their own destructors have run.  */
__attribute__((destructor(101))) ALIGNS_STACK static void write_counts(void) {
  FOR_EACH_FUNCTION (f) {
    const struct function *first = __start_preplus_paths;
    while (strcmp(first->file, f->file) != 0)
      first++;
    if (first == f)
      merge_into(f->file);
  }
}

/* What ran before a fork is the parent's to report.  */
ALIGNS_STACK static void forget_counts(void) {
  FOR_EACH_FUNCTION (f)
    for (uint64_t *count = f->counts; count != f->counts_end; count++)
      if (*count != 0)
        *count = 0;
}

__attribute__((constructor(101))) static void watch_forks(void) {
  pthread_atfork(NULL, NULL, forget_counts);
}
