#include <stdint.h>

int32_t multiply_all(const int32_t* factors, int32_t count);
