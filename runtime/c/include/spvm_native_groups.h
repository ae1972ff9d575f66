/* The groups of functions under env->api. Include spvm_native.h, not this file. */

typedef struct spvm_api_allocator {
  SPVM_NATIVE_ALLOCATOR* (*new_instance)(void);
  void (*free_instance)(SPVM_NATIVE_ALLOCATOR* allocator);
} SPVM_API_ALLOCATOR;

typedef struct spvm_api_string_buffer {
  SPVM_NATIVE_STRING_BUFFER* (*new_instance)(SPVM_NATIVE_ALLOCATOR* allocator, int32_t capacity);
  void (*free_instance)(SPVM_NATIVE_STRING_BUFFER* string_buffer);
  const char* (*get_string)(SPVM_NATIVE_STRING_BUFFER* string_buffer);
  int32_t (*get_length)(SPVM_NATIVE_STRING_BUFFER* string_buffer);
} SPVM_API_STRING_BUFFER;

typedef struct spvm_api_compiler {
  SPVM_NATIVE_COMPILER* (*new_instance)(void);
  void (*free_instance)(SPVM_NATIVE_COMPILER*);
  int32_t (*get_start_line)(SPVM_NATIVE_COMPILER*);
  void (*set_start_line)(SPVM_NATIVE_COMPILER*, int32_t start_line);
  const char* (*get_start_file)(SPVM_NATIVE_COMPILER*);
  void (*set_start_file)(SPVM_NATIVE_COMPILER*, const char* start_file);
  int32_t (*get_class_search_dirs_length)(SPVM_NATIVE_COMPILER*);
  const char* (*get_class_search_dir)(SPVM_NATIVE_COMPILER*, int32_t index);
  void (*add_class_search_dir)(SPVM_NATIVE_COMPILER*, const char* class_search_dir);
  void (*clear_class_search_dirs)(SPVM_NATIVE_COMPILER*);
  void (*add_class_file)(SPVM_NATIVE_COMPILER*, const char* class_name);
  void (*delete_class_file)(SPVM_NATIVE_COMPILER*, const char* class_name);
  SPVM_NATIVE_CLASS_FILE* (*get_class_file)(SPVM_NATIVE_COMPILER*, const char* class_name);
  int32_t (*compile)(SPVM_NATIVE_COMPILER*, const char* class_name);
  const char* (*get_error_message)(SPVM_NATIVE_COMPILER*, int32_t index);
  int32_t (*get_error_messages_length)(SPVM_NATIVE_COMPILER*);
  SPVM_NATIVE_RUNTIME* (*get_runtime)(SPVM_NATIVE_COMPILER*);
  void (*prepend_class_search_dir)(SPVM_NATIVE_COMPILER*, const char* class_search_dir);
  int32_t (*compile_anon_class)(SPVM_NATIVE_COMPILER*, const char* source, const char** anon_type_name_ptr);
  int32_t (*compile_script)(SPVM_NATIVE_COMPILER*, const char* source, const char** anon_type_name_ptr);
} SPVM_API_COMPILER;

typedef struct spvm_api_class_file {
  const char* (*get_class_name)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  const char* (*get_file)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  void (*set_file)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file, const char* file);
  const char* (*get_dir)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  void (*set_dir)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file, const char* dir);
  const char* (*get_rel_file)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  void (*set_rel_file)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file, const char* rel_file);
  const char* (*get_content)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  void (*set_content)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file, const char* content);
  int32_t (*get_content_length)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file);
  void (*set_content_length)(SPVM_NATIVE_COMPILER*, SPVM_NATIVE_CLASS_FILE* class_file, int32_t content_length);
} SPVM_API_CLASS_FILE;

typedef struct spvm_api_runtime {
  int32_t (*get_object_data_offset)(SPVM_RUNTIME);
  int32_t (*get_object_ref_count_offset)(SPVM_RUNTIME);
  int32_t (*get_object_length_offset)(SPVM_RUNTIME);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type_by_id)(SPVM_RUNTIME, int32_t basic_type_id);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type_by_name)(SPVM_RUNTIME, const char* type_name);
  int32_t (*get_basic_types_length)(SPVM_RUNTIME);
  void (*build_precompile_class_source)(SPVM_RUNTIME, SPVM_NATIVE_STRING_BUFFER* string_buffer, SPVM_NATIVE_BASIC_TYPE* type);
  void (*build_precompile_method_source)(SPVM_RUNTIME, SPVM_NATIVE_STRING_BUFFER* string_buffer, SPVM_NATIVE_METHOD* method);
  SPVM_NATIVE_COMPILER* (*get_compiler)(SPVM_RUNTIME);
  void (*set_compiler)(SPVM_RUNTIME, SPVM_NATIVE_COMPILER*);
  FILE* (*get_spvm_stdin)(SPVM_RUNTIME);
  FILE* (*get_spvm_stdout)(SPVM_RUNTIME);
  FILE* (*get_spvm_stderr)(SPVM_RUNTIME);
  SPVM_ENV* (*get_env)(SPVM_RUNTIME);
  int32_t (*get_object_capacity_offset)(SPVM_RUNTIME);
  void* method_begin_cb;
  void* method_end_cb;
  void* object_data_offset;
  void* object_length_offset;
  void* object_capacity_offset;
  void* stack_index_call_depth;
  void* stack_index_caller_info_stack;
  void* stack_index_caller_info_stack_record_size;
} SPVM_API_RUNTIME;

typedef struct spvm_api_basic_type {
  const char* (*get_name)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*get_id)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*get_category)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_BASIC_TYPE* (*get_parent)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  const char* (*get_version_string)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  const char* (*get_class_dir)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  const char* (*get_class_rel_file)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*is_pointer)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*is_anon)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_CLASS_VAR* (*get_class_var_by_index)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t class_var_index);
  SPVM_NATIVE_CLASS_VAR* (*get_class_var_by_name)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, const char* name);
  int32_t (*get_class_vars_length)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_FIELD* (*get_field_by_index)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t field_index);
  SPVM_NATIVE_FIELD* (*get_field_by_name)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, const char* name);
  int32_t (*get_fields_length)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_METHOD* (*get_method_by_index)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t method_index);
  SPVM_NATIVE_METHOD* (*get_method_by_name)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, const char* name);
  int32_t (*get_methods_length)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_BASIC_TYPE* (*get_anon_basic_type_by_index)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t anon_index);
  int32_t (*get_anon_basic_types_length)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*has_interface)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, SPVM_NATIVE_BASIC_TYPE* interface);
  int32_t (*is_super_class)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* dist, SPVM_NATIVE_BASIC_TYPE* src);
  const char* (*get_file)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_RUNTIME* (*get_current_runtime)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type_in_version_from)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*get_fields_size)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*get_monitor_var_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t* ret_id, int32_t* ret_dimension, int32_t* ret_flag);
  int32_t (*has_monitor_var)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
  int32_t (*is_generated_from_anon_method)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type);
} SPVM_API_BASIC_TYPE;

typedef struct spvm_api_class_var {
  const char* (*get_name)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  int32_t (*get_index)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  int32_t (*get_type_dimension)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  int32_t (*get_type_flag)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  SPVM_NATIVE_BASIC_TYPE* (*get_current_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
  int32_t (*is_cache)(SPVM_RUNTIME, SPVM_NATIVE_CLASS_VAR* class_var);
} SPVM_API_CLASS_VAR;

typedef struct spvm_api_field {
  const char* (*get_name)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_index)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_offset)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_type_dimension)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_type_flag)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  SPVM_NATIVE_BASIC_TYPE* (*get_current_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_exists_offset)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
  int32_t (*get_exists_bit)(SPVM_RUNTIME, SPVM_NATIVE_FIELD* field);
} SPVM_API_FIELD;

typedef struct spvm_api_method {
  const char* (*get_name)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_index)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  SPVM_NATIVE_BASIC_TYPE* (*get_return_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_return_type_dimension)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_return_type_flag)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  SPVM_NATIVE_ARG* (*get_arg_by_index)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method, int32_t arg_index);
  int32_t (*get_args_length)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_required_args_length)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  SPVM_NATIVE_BASIC_TYPE* (*get_current_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  SPVM_NATIVE_OPCODE* (*get_opcode_by_index)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method, int32_t opcode_index);
  int32_t (*get_opcodes_length)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*is_class_method)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*is_anon)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*is_native)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*is_precompile)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*is_enum)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_byte_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_short_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_int_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_long_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_float_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_double_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_object_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_ref_vars_width)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  int32_t (*get_mortal_stack_length)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  void* (*get_native_address)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  void (*set_native_address)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method, void* address);
  void* (*get_precompile_address)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  void (*set_precompile_address)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method, void* address);
  int32_t (*is_precompile_fallback)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  void (*set_is_precompile_fallback)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method, int32_t is_precompile_fallback);
  const char* (*get_args_signature)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
  const char* (*get_abs_name)(SPVM_RUNTIME, SPVM_NATIVE_METHOD* method);
} SPVM_API_METHOD;

typedef struct spvm_api_arg {
  const char* (*get_name)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  int32_t (*get_index)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  SPVM_NATIVE_BASIC_TYPE* (*get_basic_type)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  int32_t (*get_type_dimension)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  int32_t (*get_type_flag)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  int32_t (*get_stack_index)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  SPVM_NATIVE_METHOD* (*get_current_method)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  int32_t (*is_optional)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
  SPVM_VALUE (*get_default_value)(SPVM_RUNTIME, SPVM_NATIVE_ARG* arg);
} SPVM_API_ARG;

typedef struct spvm_api_type {
  int32_t (*can_assign)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* dist, int32_t dist_dimension, int32_t dist_type_flag, SPVM_NATIVE_BASIC_TYPE* src, int32_t src_dimension, int32_t src_type_flag);
  int32_t (*get_type_width)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_object_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_any_object_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_object_array_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_any_object_array_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_numeric_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
  int32_t (*is_class_type)(SPVM_RUNTIME, SPVM_NATIVE_BASIC_TYPE* type, int32_t dimension, int32_t type_flag);
} SPVM_API_TYPE;

typedef struct spvm_api_mutex {
  SPVM_NATIVE_MUTEX* (*new_instance)(SPVM_CALL);
  void (*free_instance)(SPVM_CALL, SPVM_NATIVE_MUTEX* mutex);
  void (*lock)(SPVM_CALL, SPVM_NATIVE_MUTEX* mutex);
  void (*unlock)(SPVM_CALL, SPVM_NATIVE_MUTEX* mutex);
  void (*reader_lock)(SPVM_CALL, SPVM_NATIVE_MUTEX* mutex);
  void (*reader_unlock)(SPVM_CALL, SPVM_NATIVE_MUTEX* mutex);
} SPVM_API_MUTEX;

typedef struct spvm_api_cfunc {
  size_t (*c_strlen)(SPVM_CALL, const char* str);
  void* (*c_memcpy)(SPVM_CALL, void* dest, const void* src, size_t n);
  void* (*c_memset)(SPVM_CALL, void* s, int c, size_t n);
  int (*c_memcmp)(SPVM_CALL, const void* s1, const void* s2, size_t n);
  long long (*c_strtoll)(SPVM_CALL, const char* str, char** endptr, int base);
  float (*c_strtof)(SPVM_CALL, const char* str, char** endptr);
  double (*c_strtod)(SPVM_CALL, const char* str, char** endptr);
  int (*c_fputs)(SPVM_CALL, const char* s, void* stream);
  int (*c_fgetc)(SPVM_CALL, void* stream);
  int32_t (*c_snprintf_len)(SPVM_CALL, char* s, size_t n, const char* format, SPVM_VALUE* args, int32_t args_length);
} SPVM_API_CFUNC;

typedef struct spvm_api_internal {
  int32_t (*get_ref_count)(SPVM_CALL, SPVM_OBJ* object);
  void (*inc_ref_count)(SPVM_CALL, SPVM_OBJ* object);
  void (*dec_ref_count)(SPVM_CALL, SPVM_OBJ* object);
  char* (*get_stack_tmp_buffer)(SPVM_CALL);
  void (*leave_scope_local)(SPVM_CALL, SPVM_OBJ** object_vars, int32_t* mortal_stack_typed_var_index, int32_t* mortal_stack_top_ptr, int32_t* mortal_stack_tops, int32_t mortal_stack_tops_index);
} SPVM_API_INTERNAL;

struct spvm_env_api {
  SPVM_API_ALLOCATOR* allocator;
  SPVM_API_STRING_BUFFER* string_buffer;
  SPVM_API_COMPILER* compiler;
  SPVM_API_CLASS_FILE* class_file;
  SPVM_API_RUNTIME* runtime;
  SPVM_API_BASIC_TYPE* basic_type;
  SPVM_API_CLASS_VAR* class_var;
  SPVM_API_FIELD* field;
  SPVM_API_METHOD* method;
  SPVM_API_ARG* arg;
  SPVM_API_TYPE* type;
  SPVM_API_MUTEX* mutex;
  SPVM_API_CFUNC* cfunc;
  SPVM_API_INTERNAL* internal;
};
