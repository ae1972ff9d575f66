#include "spvm_native.h"

/* As in the tutorial: the prefix twice, and objects as void*. */
int32_t SPVM__SPVM__Tutor__total(SPVM_ENV* env, SPVM_VALUE* stack) {
  void* array = stack[0].oval;
  const int32_t* next = env->get_elems_int(env, stack, array);
  stack[0].ival = 0;
  for (int32_t left = env->length(env, stack, array); left > 0; left--) stack[0].ival += *next++;
  return 0;
}
