/* The sum that Calls.c does, from the same source and with no SPVM around it. */
#include <stdio.h>
#include <stdlib.h>

#include "sum.h"

int main(void) {
  enum { LENGTH = 1000000, ROUNDS = 1000 };
  int32_t* numbers = malloc(LENGTH * sizeof *numbers);
  for (int32_t i = 0; i < LENGTH; i++) numbers[i] = i % 7;
  int32_t check = 0;
  double start = cpu_nanoseconds();
  for (int round = 0; round < ROUNDS; round++) check += sum_ints(numbers, LENGTH) & 1;
  printf("sum of a million ints\t%f\n", (cpu_nanoseconds() - start) / ROUNDS);
  return check == ROUNDS ? 0 : 1;
}
