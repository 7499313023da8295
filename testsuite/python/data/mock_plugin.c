/* A GCC plugin that changes no code. It writes one row of statistics, which
   holds the arguments that it was given. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The start of struct plugin_name_args, so that no GCC header is needed. */
struct arguments {
  const char *base_name, *full_name;
  int count;
  struct { const char *key, *value; } *items;
};

int plugin_is_GPL_compatible;

int plugin_init(struct arguments *arguments, void *version)
{
  char path[4096] = "/dev/null";
  for (int i = 0; i < arguments->count; i++)
    if (!strcmp(arguments->items[i].key, "stats"))
      snprintf(path, sizeof path, "%s/%d.json", arguments->items[i].value, getpid());
  FILE *file = fopen(path, "w");
  fputs("{\"format\": 1, \"unit\": \"tiny.c\", \"functions\": [{\"name\": \"walk\", "
        "\"pass\": \"rtl-pre\", \"evaluations_before\": 400000000000000000000, "
        "\"evaluations_after\": 300000000000000000000", file);
  for (int i = 0; i < arguments->count; i++)
    if (strcmp(arguments->items[i].key, "stats"))
      fprintf(file, ", \"%s\": \"%s\"", arguments->items[i].key, arguments->items[i].value);
  fputs("}]}", file);
  return fclose(file);
}
