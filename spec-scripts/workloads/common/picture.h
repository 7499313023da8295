/* A seeded RGB picture for the codecs: shaded, flat and grainy shapes. */
#ifndef PREPLUS_PICTURE_H
#define PREPLUS_PICTURE_H

#include "driver.h"

static void paint_shape(unsigned char *pixels, int width, int height, int left, int top,
                        int across, int down) {
  int red = random_below(160), green = random_below(160), blue = random_below(160);
  int shaded = random_below(3) != 0, slant = (int)random_below(3) - 1;
  int grain = random_below(2) ? 2 + random_below(24) : 0;
  for (int y = top; y < top + down && y < height; y++) {
    int start = left + slant * (y - top) / 2;
    for (int x = start < 0 ? 0 : start; x < start + across && x < width; x++) {
      int light = shaded * (((x - start) * 40 / across) + (y - top) * 30 / down);
      if (grain)
        light += random_below(grain);
      unsigned char *pixel = pixels + 3 * (y * width + x);
      pixel[0] = red + light;
      pixel[1] = green + light;
      pixel[2] = blue + light / 2;
    }
  }
}

static unsigned char *paint_picture(int width, int height) {
  unsigned char *pixels = (unsigned char *)calloc((size_t)width * height, 3);
  require(pixels != NULL, "out of memory");
  for (int shape = 0; shape < 150; shape++) {
    int left = random_below(width), top = random_below(height);
    int across = 8 + random_below(width / 4), down = 8 + random_below(height / 4);
    paint_shape(pixels, width, height, left, top, across, down);
  }
  return pixels;
}

/* Where an encoder's callback collects a file. */
struct sink {
  unsigned char *data;
  int size, capacity;
};

static void collect(void *context, void *data, int size) {
  struct sink *sink = (struct sink *)context;
  require(sink->size + size <= sink->capacity, "encoded file too large");
  if (size == 1)
    sink->data[sink->size] = *(unsigned char *)data;
  else
    memcpy(sink->data + sink->size, data, size);
  sink->size += size;
}

#endif
