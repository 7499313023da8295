/* Stands for the header that libdecnumber's configure script writes. */
#define WORDS_BIGENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
