#include <stdint.h>

int32_t sum_ints(const int32_t* numbers, int32_t length);
double cpu_nanoseconds(void);
