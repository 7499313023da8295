/* Usage: FONT FIRST LAST HEIGHT...  Renders the code points FIRST to LAST at
   each pixel height, and a few of them as distance fields too. */
#include <stb/stb_truetype.h>

#include "../common/driver.h"

int main(int argc, char **argv)
{
  require(argc > 4, "usage: FONT FIRST LAST HEIGHT...");
  size_t size;
  stbtt_fontinfo font;
  require(stbtt_InitFont(&font, (unsigned char *)read_file(argv[1], &size), 0), "bad font");
  int first = atoi(argv[2]), last = atoi(argv[3]);
  for (int i = 4; i < argc; i++) {
    float scale = stbtt_ScaleForPixelHeight(&font, atoi(argv[i]));
    unsigned long area = 0;
    for (int code = first; code <= last; code++) {
      int width = 0, height = 0, left, top;
      unsigned char *bitmap =
          code % 128 == 65
              ? stbtt_GetCodepointSDF(&font, scale, code, 2, 128, 32, &width, &height, &left, &top)
              : stbtt_GetCodepointBitmapSubpixel(&font, scale, scale, (code % 4) * 0.25f, 0,
                                                 code, &width, &height, &left, &top);
      if (bitmap)
        mix_bytes(bitmap, (size_t)width * height);
      mix(stbtt_GetCodepointKernAdvance(&font, code, code + 1));
      area += width * height;
      stbtt_FreeBitmap(bitmap, NULL);
    }
    report("pixels", area);
  }
  return 0;
}
