/* stb's TrueType reader and rasterizer. */
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>
