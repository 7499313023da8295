/* Usage: LEVELS FILE...  Deflates and inflates each file at each level. */
#include "../common/driver.h"
#include "zlib.h"

int main(int argc, char **argv)
{
  require(argc > 2, "usage: LEVELS FILE...");
  for (int i = 2; i < argc; i++) {
    size_t size;
    Bytef *text = (Bytef *)read_file(argv[i], &size);
    Bytef *packed = malloc(compressBound(size)), *unpacked = malloc(size);
    for (const char *level = argv[1]; *level; level++) {
      uLongf packed_size = compressBound(size), unpacked_size = size;
      require(compress2(packed, &packed_size, text, size, *level - '0') == Z_OK, "deflate");
      require(uncompress(unpacked, &unpacked_size, packed, packed_size) == Z_OK, "inflate");
      require(unpacked_size == size && !memcmp(text, unpacked, size), "round trip");
      mix(crc32(0, packed, packed_size));
      report("deflated", packed_size);
    }
    free(text);
    free(packed);
    free(unpacked);
  }
  return 0;
}
