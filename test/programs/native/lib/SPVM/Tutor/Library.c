#include "multiply.h"
#include "spvm_native.h"

int32_t SPVM__Tutor__Library__product(SPVM_ENV* env, SPVM_VALUE* stack) {
  stack[0].ival = multiply_all(env->get_elems_int(env, stack, stack[0].oval), env->length(env, stack, stack[0].oval));
  return 0;
}
