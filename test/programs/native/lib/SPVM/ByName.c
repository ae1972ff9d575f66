#include "spvm_native.h"

#define METHOD(name) int32_t SPVM__ByName__##name(SPVM_ENV* env, SPVM_VALUE* stack)
#define HERE &error_id, __func__, __FILE__, __LINE__

METHOD(make) {
  int32_t error_id;
  stack[0].oval = env->new_object_by_name(env, stack, env->get_chars(env, stack, stack[0].oval), HERE);
  return error_id;
}

METHOD(call) {
  int32_t error_id;
  env->call_instance_method_by_name(env, stack, env->get_chars(env, stack, stack[1].oval), 1, HERE);
  return error_id;
}

METHOD(outline) {
  SPVM_ENV_API* api = env->api;
  SPVM_NATIVE_RUNTIME* runtime = env->runtime;
  SPVM_NATIVE_BASIC_TYPE* type = api->runtime->get_basic_type_by_name(runtime, env->get_chars(env, stack, stack[0].oval));
  SPVM_NATIVE_FIELD* field = api->basic_type->get_field_by_index(runtime, type, 1);
  SPVM_NATIVE_METHOD* method = api->basic_type->get_method_by_name(runtime, type, "new");
  char* buffer = env->get_stack_tmp_buffer(env, stack);
  sprintf(buffer, "%s : %s; %s takes %d to %d", api->field->get_name(runtime, field), api->basic_type->get_name(runtime, api->field->get_basic_type(runtime, field)),
          api->method->get_abs_name(runtime, method), api->method->get_required_args_length(runtime, method), api->method->get_args_length(runtime, method));
  stack[0].oval = env->new_string_nolen(env, stack, buffer);
  return 0;
}
