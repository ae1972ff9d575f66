#include "spvm_native.h"

#define METHOD(name) int32_t SPVM__Tracked__##name(SPVM_ENV* env, SPVM_VALUE* stack)

static SPVM_OBJ* make(SPVM_ENV* env, SPVM_VALUE* stack, int32_t number) {
  int32_t* block = env->new_memory_block(env, stack, sizeof *block);
  *block = number;
  return env->new_pointer_object(env, stack, env->get_basic_type(env, stack, "Tracked"), block);
}

METHOD(new) {
  stack[0].oval = make(env, stack, stack[0].ival);
  return 0;
}

METHOD(make_and_drop) {
  make(env, stack, 10);
  int32_t scope = env->enter_scope(env, stack);
  make(env, stack, 11);
  stack[0].ival = 77;
  env->leave_scope(env, stack, scope);
  printf("left the scope with %d\n", stack[0].ival);
  return 0;
}

METHOD(blocks) {
  stack[0].ival = env->get_memory_blocks_count(env, stack);
  return 0;
}

METHOD(number) {
  stack[0].ival = *(int32_t*)SPVM_NATIVE_GET_POINTER(stack[0].oval);
  return 0;
}

METHOD(DESTROY) {
  int32_t* block = env->get_pointer(env, stack, stack[0].oval);
  printf("destroyed %d\n", *block);
  env->free_memory_block(env, stack, block);
  return 0;
}
