#include "spvm_native.h"
#include "sum.h"

#define METHOD(name) int32_t SPVM__Calls__##name(SPVM_ENV* env, SPVM_VALUE* stack)
#define HERE &error_id, __func__, __FILE__, __LINE__

METHOD(new) {
  static int32_t state = 1;
  int32_t error_id;
  stack[0].oval = env->new_pointer_object_by_name(env, stack, "Calls", &state, HERE);
  return error_id;
}

METHOD(add) {
  stack[0].ival += stack[1].ival;
  return 0;
}

METHOD(sum) {
  stack[0].ival = sum_ints(env->get_elems_int(env, stack, stack[0].oval), env->length(env, stack, stack[0].oval));
  return 0;
}

METHOD(first_byte) {
  stack[0].ival = env->get_chars(env, stack, stack[0].oval)[0];
  return 0;
}

METHOD(greeting) {
  stack[0].oval = env->new_string_nolen(env, stack, "Hello");
  return 0;
}

METHOD(peek) {
  stack[0].ival = *(int32_t*)env->get_pointer(env, stack, stack[0].oval);
  return 0;
}

METHOD(count_by_name) {
  int32_t error_id;
  stack[0].ival = env->get_field_int_by_name(env, stack, stack[0].oval, "count", HERE);
  return error_id;
}

METHOD(call_back) {
  int32_t error_id;
  env->call_instance_method_by_name(env, stack, "one", 1, HERE);
  return error_id;
}

METHOD(now) {
  stack[0].dval = cpu_nanoseconds();
  return 0;
}
