#include "multiply.h"

int32_t multiply_all(const int32_t* factors, int32_t count) {
  return count == 0 ? 1 : *factors * multiply_all(factors + 1, count - 1);
}
