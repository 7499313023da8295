// Stands in for zlib, through which MiniSat reads its input. Ours is not compressed.
#pragma once

#include <stdio.h>

typedef FILE *gzFile;

inline gzFile gzopen(const char *path, const char *mode) { return fopen(path, mode); }
inline gzFile gzdopen(int fd, const char *mode) { return fdopen(fd, mode); }
inline int gzread(gzFile in, void *to, unsigned size) { return fread(to, 1, size, in); }
inline int gzclose(gzFile in) { return fclose(in); }
