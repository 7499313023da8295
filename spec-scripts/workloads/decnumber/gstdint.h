/* Stands for the header that libdecnumber's configure script writes. */
#include <stdint.h>
