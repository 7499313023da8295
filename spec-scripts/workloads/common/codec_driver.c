/* Usage: SEED WIDTH HEIGHT SETTING...  Encodes and decodes one picture at each
   setting: a JPEG quality or a PNG compression level. */
#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

#include "picture.h"

static int encode(struct sink *file, const void *pixels, int width, int height, int setting)
{
#ifdef STBI_ONLY_JPEG
  return stbi_write_jpg_to_func(collect, file, width, height, 3, pixels, setting);
#else
  stbi_write_png_compression_level = setting;
  return stbi_write_png_to_func(collect, file, width, height, 3, pixels, 0);
#endif
}

int main(int argc, char **argv)
{
  require(argc > 4, "usage: SEED WIDTH HEIGHT SETTING...");
  seed_random(argv[1]);
  int width = atoi(argv[2]), height = atoi(argv[3]), channels;
  unsigned char *pixels = paint_picture(width, height);
  struct sink file = {malloc(width * height * 4), 0, width * height * 4};
  for (int i = 4; i < argc; i++) {
    file.size = 0;
    require(encode(&file, pixels, width, height, atoi(argv[i])), "encoder failed");
    mix_bytes(file.data, file.size);
    for (int wanted = 3; wanted <= 4; wanted++) {
      stbi_uc *decoded =
          stbi_load_from_memory(file.data, file.size, &width, &height, &channels, wanted);
      require(decoded != NULL, "decoder failed");
      mix_bytes(decoded, (size_t)width * height * wanted);
      stbi_image_free(decoded);
    }
    report("encoded", file.size);
  }
  return 0;
}
