/* The native API of SPVM 0.990195, as spvm-js provides it. docs/native-classes.md says what differs.
 * The build reads the members of the tables here to make the bridge, so each stays on one line. Their order is their ID. */
#ifndef SPVM_NATIVE_H
#define SPVM_NATIVE_H

#include <assert.h>
#include <inttypes.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPVM_NATIVE_VERSION_NUMBER 0.990195
#define SPVM_NATIVE_VERSION_STRING "0.990195"
#define SPVM_NATIVE_C_STACK_TMP_BUFFER_SIZE 512

/* These are all void, unless a class asks for types that the compiler can tell apart. */
#ifdef SPVM_NATIVE_TYPE_STRICT
#  define SPVM_OPAQUE(name) typedef struct name##_opaque name
#else
#  define SPVM_OPAQUE(name) typedef void name
#endif
SPVM_OPAQUE(SPVM_OBJ);
SPVM_OPAQUE(SPVM_REF);
SPVM_OPAQUE(SPVM_NATIVE_ALLOCATOR);
SPVM_OPAQUE(SPVM_NATIVE_STRING_BUFFER);
SPVM_OPAQUE(SPVM_NATIVE_COMPILER);
SPVM_OPAQUE(SPVM_NATIVE_CLASS_FILE);
SPVM_OPAQUE(SPVM_NATIVE_RUNTIME);
SPVM_OPAQUE(SPVM_NATIVE_BASIC_TYPE);
SPVM_OPAQUE(SPVM_NATIVE_CLASS_VAR);
SPVM_OPAQUE(SPVM_NATIVE_FIELD);
SPVM_OPAQUE(SPVM_NATIVE_METHOD);
SPVM_OPAQUE(SPVM_NATIVE_ARG);
SPVM_OPAQUE(SPVM_NATIVE_MUTEX);
SPVM_OPAQUE(SPVM_NATIVE_OPCODE);
#undef SPVM_OPAQUE

typedef struct spvm_env SPVM_ENV;
typedef struct spvm_env_api SPVM_ENV_API;

/* One argument or result. A multi-numeric value takes one for each field. */
typedef union spvm_value {
  int8_t bval, *bref;
  int16_t sval, *sref;
  int32_t ival, *iref;
  int64_t lval, *lref;
  float fval, *fref;
  double dval, *dref;
  SPVM_OBJ* oval;
  SPVM_REF* ref;
  void* address;
} SPVM_VALUE;

enum {
  SPVM_NATIVE_C_BASIC_TYPE_ID_UNKNOWN,
  SPVM_NATIVE_C_BASIC_TYPE_ID_UNDEF,
  SPVM_NATIVE_C_BASIC_TYPE_ID_VOID,
  SPVM_NATIVE_C_BASIC_TYPE_ID_BYTE,
  SPVM_NATIVE_C_BASIC_TYPE_ID_SHORT,
  SPVM_NATIVE_C_BASIC_TYPE_ID_INT,
  SPVM_NATIVE_C_BASIC_TYPE_ID_LONG,
  SPVM_NATIVE_C_BASIC_TYPE_ID_FLOAT,
  SPVM_NATIVE_C_BASIC_TYPE_ID_DOUBLE,
  SPVM_NATIVE_C_BASIC_TYPE_ID_STRING,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ANY_OBJECT,
  SPVM_NATIVE_C_BASIC_TYPE_ID_BYTE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_SHORT_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_INT_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_LONG_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_FLOAT_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_DOUBLE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_BOOL_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_SYSTEM_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_NOT_SUPPORTED_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_COMMAND_INFO_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ADDRESS_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_COMPILE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_SPVM_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_METHOD_CALL_NOT_PERMITTED_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_STRINGABLE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_COUNTABLE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_CALLER_INFO_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_CLONEABLE_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_ID_ERROR_FIELD_NOT_SPECIFIED_CLASS
};

enum {
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_UNKNOWN,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_UNDEF,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_VOID,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_NUMERIC,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_MULNUM,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_STRING,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_CLASS,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_INTERFACE,
  SPVM_NATIVE_C_BASIC_TYPE_CATEGORY_ANY_OBJECT
};

enum { SPVM_NATIVE_C_TYPE_FLAG_REF = 1, SPVM_NATIVE_C_TYPE_FLAG_MUTABLE = 2, SPVM_NATIVE_C_TYPE_FLAG_VARARGS = 4 };

/* Parameters that many functions share. A place is where the caller is: __func__, its file, __LINE__. */
#define SPVM_CALL SPVM_ENV* env, SPVM_VALUE* stack
#define SPVM_PLACE const char* func_name, const char* file, int32_t line
#define SPVM_RUNTIME SPVM_NATIVE_RUNTIME* runtime

#include "spvm_native_groups.h"

struct spvm_env {
  SPVM_NATIVE_RUNTIME* runtime;
  SPVM_ENV_API* api;
  SPVM_ENV* (*new_env)(void);
  void (*free_env)(SPVM_ENV* env);
  int32_t (*call_init_methods)(SPVM_CALL);
  int32_t (*set_command_info_program_name)(SPVM_CALL, SPVM_OBJ* obj_program_name);
  int32_t (*set_command_info_argv)(SPVM_CALL, SPVM_OBJ* obj_argv);
  int32_t (*set_command_info_basetime)(SPVM_CALL, int64_t base_time);
  void (*destroy_class_vars)(SPVM_CALL);
  int32_t (*args_width)(SPVM_CALL);
  SPVM_NATIVE_BASIC_TYPE* (*get_object_basic_type)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*get_object_basic_type_id)(SPVM_CALL, SPVM_OBJ* object);
  const char* (*get_object_basic_type_name)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*get_object_type_dimension)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type)(SPVM_CALL, const char* type_name);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type_by_name)(SPVM_CALL, const char* type_name, int32_t* error_id, SPVM_PLACE);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type_by_id)(SPVM_CALL, int32_t basic_type_id);
  int32_t (*get_basic_type_id)(SPVM_CALL, const char* type_name);
  int32_t (*get_basic_type_id_by_name)(SPVM_CALL, const char* type_name, int32_t* error_id, SPVM_PLACE);
  SPVM_NATIVE_CLASS_VAR* (*get_class_var)(SPVM_CALL, const char* type_name, const char* name);
  int8_t (*get_class_var_byte)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  int16_t (*get_class_var_short)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  int32_t (*get_class_var_int)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  int64_t (*get_class_var_long)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  float (*get_class_var_float)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  double (*get_class_var_double)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  SPVM_OBJ* (*get_class_var_object)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  SPVM_OBJ* (*get_class_var_string)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  void (*set_class_var_byte)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, int8_t value);
  void (*set_class_var_short)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, int16_t value);
  void (*set_class_var_int)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, int32_t value);
  void (*set_class_var_long)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, int64_t value);
  void (*set_class_var_float)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, float value);
  void (*set_class_var_double)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, double value);
  void (*set_class_var_object)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, SPVM_OBJ* value);
  void (*set_class_var_string)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var, SPVM_OBJ* value);
  SPVM_OBJ** (*get_class_var_object_ref)(SPVM_CALL, SPVM_NATIVE_CLASS_VAR* class_var);
  int8_t (*get_class_var_byte_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  int16_t (*get_class_var_short_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  int32_t (*get_class_var_int_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  int64_t (*get_class_var_long_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  float (*get_class_var_float_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  double (*get_class_var_double_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*get_class_var_object_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*get_class_var_string_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_byte_by_name)(SPVM_CALL, const char* type_name, const char* name, int8_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_short_by_name)(SPVM_CALL, const char* type_name, const char* name, int16_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_int_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_long_by_name)(SPVM_CALL, const char* type_name, const char* name, int64_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_float_by_name)(SPVM_CALL, const char* type_name, const char* name, float value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_double_by_name)(SPVM_CALL, const char* type_name, const char* name, double value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_object_by_name)(SPVM_CALL, const char* type_name, const char* name, SPVM_OBJ* value, int32_t* error_id, SPVM_PLACE);
  void (*set_class_var_string_by_name)(SPVM_CALL, const char* type_name, const char* name, SPVM_OBJ* value, int32_t* error_id, SPVM_PLACE);
  SPVM_NATIVE_FIELD* (*get_field)(SPVM_CALL, SPVM_OBJ* object, const char* name);
  SPVM_NATIVE_FIELD* (*get_field_static)(SPVM_CALL, const char* type_name, const char* name);
  int8_t (*get_field_byte)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  int16_t (*get_field_short)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  int32_t (*get_field_int)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  int64_t (*get_field_long)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  float (*get_field_float)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  double (*get_field_double)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  SPVM_OBJ* (*get_field_object)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  SPVM_OBJ* (*get_field_string)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  void (*set_field_byte)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, int8_t value);
  void (*set_field_short)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, int16_t value);
  void (*set_field_int)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, int32_t value);
  void (*set_field_long)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, int64_t value);
  void (*set_field_float)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, float value);
  void (*set_field_double)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, double value);
  void (*set_field_object)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, SPVM_OBJ* value);
  void (*set_field_string)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field, SPVM_OBJ* value);
  int8_t (*get_field_byte_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  int16_t (*get_field_short_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  int32_t (*get_field_int_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  int64_t (*get_field_long_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  float (*get_field_float_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  double (*get_field_double_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*get_field_object_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*get_field_string_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  void (*set_field_byte_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int8_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_short_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int16_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_int_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_long_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int64_t value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_float_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, float value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_double_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, double value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_object_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, SPVM_OBJ* value, int32_t* error_id, SPVM_PLACE);
  void (*set_field_string_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, SPVM_OBJ* value, int32_t* error_id, SPVM_PLACE);
  const char* (*get_field_string_chars_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_NATIVE_METHOD* (*get_method)(SPVM_CALL, const char* type_name, const char* name);
  SPVM_NATIVE_METHOD* (*get_class_method)(SPVM_CALL, const char* type_name, const char* name);
  SPVM_NATIVE_METHOD* (*get_instance_method_static)(SPVM_CALL, const char* type_name, const char* name);
  SPVM_NATIVE_METHOD* (*get_instance_method)(SPVM_CALL, SPVM_OBJ* object, const char* name);
  int32_t (*call_method_no_mortal)(SPVM_CALL, SPVM_NATIVE_METHOD* method, int32_t args_width, SPVM_PLACE);
  int32_t (*call_method)(SPVM_CALL, SPVM_NATIVE_METHOD* method, int32_t args_width, SPVM_PLACE);
  void (*call_class_method_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t args_width, int32_t* error_id, SPVM_PLACE);
  void (*call_instance_method_static_by_name)(SPVM_CALL, const char* type_name, const char* name, int32_t args_width, int32_t* error_id, SPVM_PLACE);
  void (*call_instance_method_by_name)(SPVM_CALL, const char* name, int32_t args_width, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*new_object_no_mortal)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_OBJ* (*new_object)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_OBJ* (*new_object_by_name)(SPVM_CALL, const char* type_name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*new_pointer_object_no_mortal)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, void* pointer);
  SPVM_OBJ* (*new_pointer_object)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, void* pointer);
  SPVM_OBJ* (*new_pointer_object_by_name)(SPVM_CALL, const char* type_name, void* pointer, int32_t* error_id, SPVM_PLACE);
  void* (*get_pointer)(SPVM_CALL, SPVM_OBJ* object);
  void (*set_pointer)(SPVM_CALL, SPVM_OBJ* object, void* pointer);
  SPVM_OBJ* (*new_string_nolen_no_mortal)(SPVM_CALL, const char* bytes);
  SPVM_OBJ* (*new_string_nolen)(SPVM_CALL, const char* bytes);
  SPVM_OBJ* (*new_string_no_mortal)(SPVM_CALL, const char* bytes, int32_t length);
  SPVM_OBJ* (*new_string)(SPVM_CALL, const char* bytes, int32_t length);
  SPVM_OBJ* (*new_byte_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_byte_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_short_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_short_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_int_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_int_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_long_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_long_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_float_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_float_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_double_array_no_mortal)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_double_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_object_array_no_mortal)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t length);
  SPVM_OBJ* (*new_object_array)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t length);
  SPVM_OBJ* (*new_object_array_by_name)(SPVM_CALL, const char* type_name, int32_t length, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*new_string_array)(SPVM_CALL, int32_t length);
  SPVM_OBJ* (*new_muldim_array_no_mortal)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t length);
  SPVM_OBJ* (*new_muldim_array)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t length);
  SPVM_OBJ* (*new_muldim_array_by_name)(SPVM_CALL, const char* type_name, int32_t dimension, int32_t length, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*new_mulnum_array_no_mortal)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t length);
  SPVM_OBJ* (*new_mulnum_array)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type, int32_t length);
  SPVM_OBJ* (*new_mulnum_array_by_name)(SPVM_CALL, const char* type_name, int32_t length, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ* (*new_array_proto_no_mortal)(SPVM_CALL, SPVM_OBJ* array, int32_t length);
  SPVM_OBJ* (*new_array_proto)(SPVM_CALL, SPVM_OBJ* array, int32_t length);
  int32_t (*length)(SPVM_CALL, SPVM_OBJ* object);
  int8_t* (*get_elems_byte)(SPVM_CALL, SPVM_OBJ* array);
  int16_t* (*get_elems_short)(SPVM_CALL, SPVM_OBJ* array);
  int32_t* (*get_elems_int)(SPVM_CALL, SPVM_OBJ* array);
  int64_t* (*get_elems_long)(SPVM_CALL, SPVM_OBJ* array);
  float* (*get_elems_float)(SPVM_CALL, SPVM_OBJ* array);
  double* (*get_elems_double)(SPVM_CALL, SPVM_OBJ* array);
  SPVM_OBJ* (*get_elem_object)(SPVM_CALL, SPVM_OBJ* array, int32_t index);
  SPVM_OBJ* (*get_elem_string)(SPVM_CALL, SPVM_OBJ* array, int32_t index);
  void (*set_elem_object)(SPVM_CALL, SPVM_OBJ* array, int32_t index, SPVM_OBJ* object);
  void (*set_elem_string)(SPVM_CALL, SPVM_OBJ* array, int32_t index, SPVM_OBJ* string);
  const char* (*get_chars)(SPVM_CALL, SPVM_OBJ* string_object);
  int32_t (*get_bool_object_value)(SPVM_CALL, SPVM_OBJ* bool_object);
  SPVM_OBJ* (*concat_no_mortal)(SPVM_CALL, SPVM_OBJ* string1, SPVM_OBJ* string2);
  SPVM_OBJ* (*concat)(SPVM_CALL, SPVM_OBJ* string1, SPVM_OBJ* string2);
  void (*shorten)(SPVM_CALL, SPVM_OBJ* string, int32_t new_length);
  void (*make_read_only)(SPVM_CALL, SPVM_OBJ* string);
  int32_t (*is_read_only)(SPVM_CALL, SPVM_OBJ* string);
  void (*print)(SPVM_CALL, SPVM_OBJ* string);
  void (*print_stderr)(SPVM_CALL, SPVM_OBJ* string);
  SPVM_OBJ* (*dump_no_mortal)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_OBJ* (*dump)(SPVM_CALL, SPVM_OBJ* object);
  const char* (*dumpc)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_OBJ* (*copy_no_mortal)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_OBJ* (*copy)(SPVM_CALL, SPVM_OBJ* object);
  const char* (*get_spvm_version_string)(SPVM_CALL);
  double (*get_spvm_version_number)(SPVM_CALL);
  const char* (*get_version_string)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type);
  double (*get_version_number)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*die)(SPVM_CALL, const char* exception_format, SPVM_PLACE, ...);
  SPVM_OBJ* (*get_exception)(SPVM_CALL);
  int32_t (*set_exception)(SPVM_CALL, SPVM_OBJ* exception);
  void (*push_caller_stack)(SPVM_CALL, SPVM_PLACE);
  void (*pop_caller_stack)(SPVM_CALL);
  int32_t (*is_string)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_class)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_pointer_class)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_array)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_object_array)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_numeric_array)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_mulnum_array)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*isa)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension);
  int32_t (*isa_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* type_name, int32_t dimension);
  int32_t (*is_type)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension);
  int32_t (*is_type_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* type_name, int32_t dimension);
  int32_t (*elem_isa)(SPVM_CALL, SPVM_OBJ* array, SPVM_OBJ* element);
  int32_t (*get_elem_size)(SPVM_CALL, SPVM_OBJ* array);
  SPVM_OBJ* (*get_type_name_no_mortal)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_OBJ* (*get_type_name)(SPVM_CALL, SPVM_OBJ* object);
  SPVM_OBJ* (*get_compile_type_name_no_mortal)(SPVM_CALL, const char* type_name, int32_t dimension, int32_t type_flag);
  SPVM_OBJ* (*get_compile_type_name)(SPVM_CALL, const char* type_name, int32_t dimension, int32_t type_flag);
  int32_t (*enter_scope)(SPVM_CALL);
  void (*leave_scope)(SPVM_CALL, int32_t mortal_stack_top);
  int32_t (*push_mortal)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*weaken)(SPVM_CALL, SPVM_OBJ** ref);
  int32_t (*isweak)(SPVM_CALL, SPVM_OBJ** ref);
  void (*unweaken)(SPVM_CALL, SPVM_OBJ** ref);
  SPVM_OBJ* (*strerror_string)(SPVM_CALL, int32_t errno_value, int32_t length);
  SPVM_OBJ* (*strerror_string_nolen)(SPVM_CALL, int32_t errno_value);
  const char* (*strerror)(SPVM_CALL, int32_t errno_value, int32_t length);
  const char* (*strerror_nolen)(SPVM_CALL, int32_t errno_value);
  int32_t (*is_binary_compatible_object)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_binary_compatible_stack)(SPVM_CALL);
  SPVM_VALUE* (*new_stack)(SPVM_ENV* env);
  void (*free_stack)(SPVM_CALL);
  SPVM_OBJ* (*get_field_object_defined_and_has_pointer_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  SPVM_OBJ** (*get_field_object_ref)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  SPVM_OBJ** (*get_field_object_ref_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  int32_t (*check_bootstrap_method)(SPVM_CALL, const char* type_name);
  void (*assign_object)(SPVM_CALL, SPVM_OBJ** ref, SPVM_OBJ* object);
  SPVM_OBJ* (*new_string_array_no_mortal)(SPVM_CALL, int32_t length);
  void* (*new_memory_block)(SPVM_CALL, size_t size);
  void (*free_memory_block)(SPVM_CALL, void* block);
  int32_t (*get_memory_blocks_count)(SPVM_CALL);
  void (*say)(SPVM_CALL, SPVM_OBJ* string);
  void (*warn)(SPVM_CALL, SPVM_OBJ* string, SPVM_PLACE);
  FILE* (*spvm_stdin)(SPVM_CALL);
  FILE* (*spvm_stdout)(SPVM_CALL);
  FILE* (*spvm_stderr)(SPVM_CALL);
  SPVM_OBJ* (*new_array_proto_element_no_mortal)(SPVM_CALL, SPVM_OBJ* element, int32_t length);
  SPVM_OBJ* (*new_array_proto_element)(SPVM_CALL, SPVM_OBJ* element, int32_t length);
  int32_t (*get_byte_object_value)(SPVM_CALL, SPVM_OBJ* byte_object);
  int32_t (*get_short_object_value)(SPVM_CALL, SPVM_OBJ* short_object);
  int32_t (*get_int_object_value)(SPVM_CALL, SPVM_OBJ* int_object);
  int64_t (*get_long_object_value)(SPVM_CALL, SPVM_OBJ* long_object);
  float (*get_float_object_value)(SPVM_CALL, SPVM_OBJ* float_object);
  double (*get_double_object_value)(SPVM_CALL, SPVM_OBJ* double_object);
  int32_t (*no_free)(SPVM_CALL, SPVM_OBJ* object);
  void (*set_no_free)(SPVM_CALL, SPVM_OBJ* object, int32_t no_free);
  char* (*get_stack_tmp_buffer)(SPVM_CALL);
  void (*print_exception_to_stderr)(SPVM_CALL);
  SPVM_OBJ* (*dump_object_internal)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*get_seed)(SPVM_CALL);
  void (*set_seed)(SPVM_CALL, int32_t seed);
  int32_t (*seed_initialized)(SPVM_CALL);
  const char* (*get_basic_type_name_in_version_from)(SPVM_CALL, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*set_command_info_warning)(SPVM_CALL, int32_t warning);
  void (*destroy_cache_class_vars)(SPVM_CALL);
  void* reserved231;
  int32_t (*call_instance_method_no_mortal)(SPVM_CALL, const char* name, int32_t args_width);
  int32_t (*call_instance_method)(SPVM_CALL, const char* name, int32_t args_width);
  int32_t (*call_method_no_mortal_no_check_args)(SPVM_CALL, SPVM_NATIVE_METHOD* method, int32_t args_width, SPVM_PLACE);
  int32_t (*call_instance_method_no_mortal_less_check_args)(SPVM_CALL, const char* name, int32_t args_width, const char* decl_args_signature, SPVM_PLACE);
  void (*enable_options)(SPVM_CALL, SPVM_OBJ* object);
  void (*disable_options)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_options)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_any_object_array)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*exists_field)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  int32_t (*exists_field_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  void (*delete_field)(SPVM_CALL, SPVM_OBJ* object, SPVM_NATIVE_FIELD* field);
  void (*delete_field_by_name)(SPVM_CALL, SPVM_OBJ* object, const char* name, int32_t* error_id, SPVM_PLACE);
  void (*make_fixed_length)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*is_fixed_length)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*set_length)(SPVM_CALL, SPVM_OBJ* object, int32_t length);
  int32_t (*capacity)(SPVM_CALL, SPVM_OBJ* object);
  int32_t (*set_capacity)(SPVM_CALL, SPVM_OBJ* object, int32_t capacity);
  int8_t (*numeric_object_to_byte)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  int16_t (*numeric_object_to_short)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  int32_t (*numeric_object_to_int)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  int64_t (*numeric_object_to_long)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  float (*numeric_object_to_float)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  double (*numeric_object_to_double)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  SPVM_OBJ* (*numeric_object_to_string_no_mortal)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  SPVM_OBJ* (*numeric_object_to_string)(SPVM_CALL, SPVM_OBJ* object, int32_t* error_id);
  int32_t (*is_numeric_object)(SPVM_CALL, SPVM_OBJ* object);
  void (*say_stderr)(SPVM_CALL, SPVM_OBJ* string);
  int32_t (*get_call_depth)(SPVM_CALL);
  SPVM_VALUE* (*get_caller_info_stack)(SPVM_CALL);
  int32_t (*get_caller_info_stack_record_size)(SPVM_CALL);
  SPVM_NATIVE_METHOD* (*get_current_method)(SPVM_CALL, int32_t level, int32_t* error_id);
  SPVM_OBJ* (*caller_no_mortal)(SPVM_CALL, int32_t level, int32_t* error_id);
  SPVM_OBJ* (*caller)(SPVM_CALL, int32_t level, int32_t* error_id);
  int32_t (*die_with_string)(SPVM_CALL, SPVM_OBJ* obj_exception, SPVM_PLACE);
  SPVM_OBJ* (*build_exception_message_no_mortal)(SPVM_CALL, int32_t start_call_depth);
  SPVM_OBJ* (*build_exception_message)(SPVM_CALL, int32_t start_call_depth);
  int32_t (*call_end_methods)(SPVM_CALL);
  int32_t (*is_utf8)(SPVM_CALL, SPVM_OBJ* obj_string, int32_t* error_id);
  void (*set_byte_object_value)(SPVM_CALL, SPVM_OBJ* byte_object, int8_t value);
  void (*set_short_object_value)(SPVM_CALL, SPVM_OBJ* short_object, int16_t value);
  void (*set_int_object_value)(SPVM_CALL, SPVM_OBJ* int_object, int32_t value);
  void (*set_long_object_value)(SPVM_CALL, SPVM_OBJ* long_object, int64_t value);
  void (*set_float_object_value)(SPVM_CALL, SPVM_OBJ* float_object, float value);
  void (*set_double_object_value)(SPVM_CALL, SPVM_OBJ* double_object, double value);
  const char* (*get_exception_chars)(SPVM_CALL);
  int32_t (*get_error_id)(SPVM_CALL);
  void (*set_error_id)(SPVM_CALL, int32_t error_id);
  int32_t (*no_close)(SPVM_CALL, SPVM_OBJ* object);
  void (*set_no_close)(SPVM_CALL, SPVM_OBJ* object, int32_t no_close);
  SPVM_OBJ* (*longmess_no_mortal)(SPVM_CALL, SPVM_OBJ* obj_message, int32_t start_call_depth, int32_t end_call_depth);
  SPVM_OBJ* (*longmess)(SPVM_CALL, SPVM_OBJ* obj_message, int32_t start_call_depth, int32_t end_call_depth);
  void (*diag)(SPVM_CALL, SPVM_OBJ* string, SPVM_PLACE);
};

#undef SPVM_CALL
#undef SPVM_PLACE
#undef SPVM_RUNTIME

/* The handle of an object starts with its env. */
#define SPVM_NATIVE_GET_POINTER(object) ((*(SPVM_ENV**)(object))->get_pointer(*(SPVM_ENV**)(object), NULL, (object)))
#define SPVM_NATIVE_SET_POINTER(object, value) ((*(SPVM_ENV**)(object))->set_pointer(*(SPVM_ENV**)(object), NULL, (object), (value)))

/* Like fprintf, followed by the place of the call. */
#define spvm_warnf(stream, ...) (fprintf((stream), __VA_ARGS__), fprintf((stream), "\n  %s at %s line %d\n", __func__, __FILE__, __LINE__))
#define spvm_warn(...) spvm_warnf(stderr, __VA_ARGS__)
#define spvm_diag(...) spvm_warn(__VA_ARGS__)

#endif
