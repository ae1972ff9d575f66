#include "sum.h"

#include <time.h>

int32_t sum_ints(const int32_t* numbers, int32_t length) {
  int32_t total = 0;
  for (int32_t i = 0; i < length; i++) total += numbers[i];
  return total;
}

double cpu_nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}
