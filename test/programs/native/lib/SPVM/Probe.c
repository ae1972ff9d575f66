#include "spvm_native.h"

#include <ctype.h>
#include <errno.h>

#define METHOD(name) int32_t SPVM__Probe__##name(SPVM_ENV* env, SPVM_VALUE* stack)
#define PLACE __func__, "Probe.c", __LINE__
#define HERE &error_id, PLACE
#define RETURN(member, value) return stack[0].member = (value), 0

METHOD(describe) {
  char* buffer = env->get_stack_tmp_buffer(env, stack);
  sprintf(buffer, "%d %d %d %" PRId64 " %g %g", stack[0].bval, stack[1].sval, stack[2].ival, stack[3].lval, stack[4].fval, stack[5].dval);
  RETURN(oval, env->new_string_nolen(env, stack, buffer));
}

METHOD(wrap_byte) { RETURN(bval, (int8_t)stack[0].ival); }
METHOD(negate_long) { RETURN(lval, -stack[0].lval); }
METHOD(third) { RETURN(fval, stack[0].fval / 3); }
METHOD(width) { RETURN(ival, env->args_width(env, stack) * 100 + stack[1].ival); }
METHOD(c_length) { RETURN(ival, strlen(env->get_chars(env, stack, stack[0].oval))); }
METHOD(same) { RETURN(ival, stack[0].oval == stack[1].oval); }

METHOD(swap) {
  int16_t x = stack[0].sval;
  stack[0].sval = stack[1].sval;
  stack[1].sval = x;
  return 0;
}

METHOD(bump) {
  *stack[0].iref += 1;
  *stack[1].iref += 10;
  stack[2].sref[1] -= 1;
  *stack[3].lref <<= 40;
  return 0;
}

METHOD(double_all) {
  double* numbers = env->get_elems_double(env, stack, stack[0].oval);
  for (int32_t i = 0; i < env->length(env, stack, stack[0].oval); i++) numbers[i] *= 2;
  return 0;
}

METHOD(pairs) {
  int32_t error_id, length = stack[0].ival;
  stack[0].oval = env->new_mulnum_array_by_name(env, stack, "Pair_2s", length, HERE);
  for (int32_t i = 0; i < length * 2; i++) env->get_elems_short(env, stack, stack[0].oval)[i] = i;
  return error_id;
}

METHOD(shout) {
  for (char* at = (char*)env->get_chars(env, stack, stack[0].oval); *at; at++) *at = toupper(*at);
  return 0;
}

/* Writes through one pointer before and after SPVM has read the string. */
METHOD(snapshots) {
  SPVM_OBJ* text = env->new_string(env, stack, NULL, 3);
  char* chars = (char*)env->get_chars(env, stack, text);
  SPVM_OBJ* result = env->new_string_array(env, stack, 3);
  memcpy(chars, "one", 3);
  env->set_elem_string(env, stack, result, 0, env->concat(env, stack, text, text));
  memcpy(chars, "two", 3);
  env->set_elem_string(env, stack, result, 1, env->concat(env, stack, text, text));
  memcpy(chars, "end", 3);
  env->shorten(env, stack, text, 2);
  env->set_elem_string(env, stack, result, 2, text);
  RETURN(oval, result);
}

METHOD(grow) {
  int32_t error_id;
  SPVM_OBJ* numbers = stack[0].oval;
  env->call_class_method_by_name(env, stack, "Probe", "append_one", 1, HERE);
  stack[0].ival = env->get_elems_int(env, stack, numbers)[env->length(env, stack, numbers) - 1];
  return error_id;
}

static SPVM_OBJ* remembered;
METHOD(remember) { return remembered = stack[0].oval, 0; }
METHOD(recall) { RETURN(oval, remembered); }

METHOD(constant) {
  static SPVM_OBJ* held;
  if (!held) env->assign_object(env, stack, &held, env->new_string_nolen_no_mortal(env, stack, "held by C"));
  RETURN(oval, held);
}

METHOD(churn) {
  int32_t error_id, total = 0, rounds = stack[0].ival;
  for (int32_t i = 0; i < rounds; i++) {
    int32_t scope = env->enter_scope(env, stack);
    env->new_object_by_name(env, stack, "Point", HERE);
    total += env->length(env, stack, env->new_string_nolen(env, stack, "ab"));
    env->leave_scope(env, stack, scope);
  }
  RETURN(ival, total);
}

METHOD(fill) {
  int32_t error_id;
  SPVM_OBJ* self = stack[0].oval;
  env->set_field_int_by_name(env, stack, self, "small", 300, HERE);
  env->set_field_long(env, stack, self, env->get_field(env, stack, self, "big"), INT64_MAX);
  env->set_field_double_by_name(env, stack, self, "ratio", env->get_field_double_by_name(env, stack, self, "small", HERE) / 8, HERE);
  env->set_field_string_by_name(env, stack, self, "text", env->new_string(env, stack, "abcdef", 3), HERE);
  return error_id;
}

METHOD(forget) {
  int32_t error_id;
  int32_t before = env->exists_field_by_name(env, stack, stack[0].oval, "big", HERE);
  env->delete_field_by_name(env, stack, stack[0].oval, "big", HERE);
  RETURN(ival, before * 10 + env->exists_field_by_name(env, stack, stack[0].oval, "big", HERE));
}

METHOD(befriend_weakly) {
  int32_t error_id;
  SPVM_OBJ** field = env->get_field_object_ref_by_name(env, stack, stack[0].oval, "friend", HERE);
  env->assign_object(env, stack, field, stack[1].oval);
  env->weaken(env, stack, field);
  RETURN(ival, env->isweak(env, stack, field) && *field == stack[1].oval);
}

METHOD(count_up) {
  int32_t error_id;
  env->set_class_var_long_by_name(env, stack, "Probe", "$TOTAL", env->get_class_var_long_by_name(env, stack, "Probe", "$TOTAL", HERE) + 1, HERE);
  env->set_class_var_string(env, stack, env->get_class_var(env, stack, "Probe", "$LABEL"), env->new_string_nolen(env, stack, "calls"));
  return error_id;
}

METHOD(call_all) {
  int32_t error_id;
  SPVM_OBJ* callback = stack[0].oval;
  int16_t out = 5;
  stack[0].lval = 4000000000;
  stack[1].sref = &out;
  env->call_class_method_by_name(env, stack, "Probe", "scaled", 2, HERE);
  if (error_id) return error_id;
  char* buffer = env->get_stack_tmp_buffer(env, stack);
  sprintf(buffer, "%" PRId64 " %d", stack[0].lval, out);
  stack[0].oval = callback;
  stack[1].oval = env->new_string_nolen(env, stack, buffer);
  return env->call_instance_method(env, stack, "", 2);
}

METHOD(call_failing) {
  int32_t error_id, rethrows = stack[0].ival;
  env->call_class_method_by_name(env, stack, "Probe", "failing", 0, HERE);
  if (rethrows) return error_id;
  printf("C saw %d: %s\n", error_id == SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_SYSTEM_CLASS, env->get_exception_chars(env, stack));
  return 0;
}

METHOD(descend) {
  int32_t error_id;
  env->new_string_nolen(env, stack, "held until the return");
  env->call_class_method_by_name(env, stack, "Probe", "deeper", 1, HERE);
  return error_id;
}

METHOD(complain) { return env->die(env, stack, "%d is %s", PLACE, stack[0].ival, "too odd"); }

METHOD(refuse) {
  errno = ENOENT;
  env->set_exception(env, stack, NULL);
  return SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_NOT_SUPPORTED_CLASS;
}

METHOD(misuse) {
  int32_t error_id = 0;
  SPVM_OBJ* text = env->new_string_nolen(env, stack, "text");
  switch (stack[0].ival) {
    case 0: env->length(env, stack, NULL); break;
    case 1: env->get_chars(env, stack, (SPVM_OBJ*)0x1234); break;
    case 2: env->set_elem_object(env, stack, env->new_string_array(env, stack, 2), 2, text); break;
    case 3: env->get_field_int_by_name(env, stack, text, "x", HERE); break;
    case 4: env->set_field_object_by_name(env, stack, env->new_object_by_name(env, stack, "Probe", HERE), "friend", text, HERE); break;
    case 5: env->new_object_by_name(env, stack, "No::Such", HERE); break;
    case 6: stack[0].oval = text, env->call_class_method_by_name(env, stack, "Probe", "summary", 1, HERE); break;
    case 7: env->new_env(); break;
  }
  return error_id;
}

METHOD(wrong_result) { RETURN(oval, env->new_int_array(env, stack, 1)); }

METHOD(print_both_ways) {
  printf("2 printf\n");
  env->say(env, stack, env->new_string_nolen(env, stack, "3 say"));
  fputs("4 fputs\n", env->spvm_stdout(env, stack));
  return 0;
}
