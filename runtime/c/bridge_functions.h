/* The functions of the native API that are written in C. Part of bridge.c. */

#define CALL SPVM_ENV* env, SPVM_VALUE* stack
#define BRIDGE ((Bridge*)env)

/* The record of an object, if it can be trusted. JavaScript deals with the rest, a NULL or a stray pointer too. */
static inline Record* fresh_record(SPVM_ENV* env, SPVM_OBJ* object) {
  uintptr_t offset = (uintptr_t)object - (uintptr_t)BRIDGE->records;
  bool is_record = offset < BRIDGE->record_count * sizeof(Record) && offset % sizeof(Record) == 0;
  return is_record && ((Record*)object)->epoch == BRIDGE->control.epoch ? object : NULL;
}

static void* data_of(SPVM_ENV* env, SPVM_OBJ* object, int id) {
  Record* record = fresh_record(env, object);
  return record && record->data ? record->data : cross(id, object).address;
}

static int32_t c_env_length(CALL, SPVM_OBJ* object) {
  Record* record = fresh_record(env, object);
  return record ? record->length : cross(ID_env_length, object).lval;
}

static void* c_env_get_pointer(CALL, SPVM_OBJ* object) {
  Record* record = fresh_record(env, object);
  return record ? record->pointer : cross(ID_env_get_pointer, object).address;
}

static const char* c_env_get_chars(CALL, SPVM_OBJ* string) { return data_of(env, string, ID_env_get_chars); }
static int8_t* c_env_get_elems_byte(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_byte); }
static int16_t* c_env_get_elems_short(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_short); }
static int32_t* c_env_get_elems_int(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_int); }
static int64_t* c_env_get_elems_long(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_long); }
static float* c_env_get_elems_float(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_float); }
static double* c_env_get_elems_double(CALL, SPVM_OBJ* array) { return data_of(env, array, ID_env_get_elems_double); }

static int32_t c_env_args_width(CALL) { return stack[WIDTH_AT].ival; }
static int32_t c_env_enter_scope(CALL) { return BRIDGE->control.mortal_top; }
static int32_t c_env_get_error_id(CALL) { return BRIDGE->error_id; }
static void c_env_set_error_id(CALL, int32_t error_id) { BRIDGE->error_id = error_id; }
static char* c_env_get_stack_tmp_buffer(CALL) { return (char*)(stack + BUFFER_AT); }
static char* c_internal_get_stack_tmp_buffer(CALL) { return (char*)(stack + BUFFER_AT); }
static const char* c_env_get_spvm_version_string(CALL) { return SPVM_NATIVE_VERSION_STRING; }
static double c_env_get_spvm_version_number(CALL) { return SPVM_NATIVE_VERSION_NUMBER; }
static SPVM_ENV* c_runtime_get_env(SPVM_NATIVE_RUNTIME* runtime) { return runtime; }
static SPVM_NATIVE_RUNTIME* c_basic_type_get_current_runtime(SPVM_NATIVE_RUNTIME* runtime, SPVM_NATIVE_BASIC_TYPE* type) { return runtime; }

static void c_env_leave_scope(CALL, int32_t top) {
  if (top != BRIDGE->control.mortal_top) cross(ID_env_leave_scope, top);
}

static FILE* c_env_spvm_stdin(CALL) { return stdin; }
static FILE* c_env_spvm_stdout(CALL) { return stdout; }
static FILE* c_env_spvm_stderr(CALL) { return stderr; }
static FILE* c_runtime_get_spvm_stdin(SPVM_NATIVE_RUNTIME* runtime) { return stdin; }
static FILE* c_runtime_get_spvm_stdout(SPVM_NATIVE_RUNTIME* runtime) { return stdout; }
static FILE* c_runtime_get_spvm_stderr(SPVM_NATIVE_RUNTIME* runtime) { return stderr; }

static int32_t c_env_die(CALL, const char* format, const char* function, const char* file, int32_t line, ...) {
  int error_number = errno;
  char* message;
  va_list list;
  va_start(list, line);
  if (vasprintf(&message, format, list) < 0) message = NULL;
  va_end(list);
  errno = error_number;
  int32_t error_id = cross(ID_env_die, message ? message : format, function, file, line).lval;
  free(message);
  return error_id;
}

static SPVM_OBJ* c_env_strerror_string(CALL, int32_t number, int32_t length) { return env->new_string_nolen(env, stack, strerror(number)); }
static SPVM_OBJ* c_env_strerror_string_nolen(CALL, int32_t number) { return c_env_strerror_string(env, stack, number, 0); }
static const char* c_env_strerror_nolen(CALL, int32_t number) { return c_env_get_chars(env, stack, c_env_strerror_string(env, stack, number, 0)); }
static const char* c_env_strerror(CALL, int32_t number, int32_t length) { return c_env_strerror_nolen(env, stack, number); }

static void* c_env_new_memory_block(CALL, size_t size) {
  void* block = size > 0 ? calloc(1, size) : NULL;
  if (block) __atomic_add_fetch(&BRIDGE->block_count, 1, __ATOMIC_RELAXED);
  return block;
}

static void c_env_free_memory_block(CALL, void* block) {
  if (block) __atomic_sub_fetch(&BRIDGE->block_count, 1, __ATOMIC_RELAXED);
  free(block);
}

static int32_t c_env_get_memory_blocks_count(CALL) { return BRIDGE->block_count; }

static SPVM_VALUE* c_env_new_stack(SPVM_ENV* env) {
  for (int spare = 0; spare < SPARE_FRAMES; spare++) {
    if (__atomic_test_and_set(&BRIDGE->is_spare_taken[spare], __ATOMIC_ACQUIRE)) continue;
    return memset(BRIDGE->frames + (CALL_FRAMES + spare) * FRAME_VALUES, 0, FRAME_VALUES * sizeof(SPVM_VALUE));
  }
  return NULL;
}

static size_t frame_number(CALL) { return ((uintptr_t)stack - (uintptr_t)BRIDGE->frames) / (FRAME_VALUES * sizeof(SPVM_VALUE)); }
static int32_t c_env_is_binary_compatible_stack(CALL) { return frame_number(env, stack) < CALL_FRAMES + SPARE_FRAMES; }

static void c_env_free_stack(CALL) {
  size_t spare = frame_number(env, stack) - CALL_FRAMES;
  if (spare < SPARE_FRAMES) __atomic_clear(&BRIDGE->is_spare_taken[spare], __ATOMIC_RELEASE);
}

static SPVM_NATIVE_MUTEX* c_mutex_new_instance(CALL) {
  pthread_rwlock_t* mutex = c_env_new_memory_block(env, stack, sizeof *mutex);
  if (mutex) pthread_rwlock_init(mutex, NULL);
  return mutex;
}

static void c_mutex_free_instance(CALL, SPVM_NATIVE_MUTEX* mutex) {
  if (mutex) pthread_rwlock_destroy(mutex);
  c_env_free_memory_block(env, stack, mutex);
}

static void c_mutex_lock(CALL, SPVM_NATIVE_MUTEX* mutex) { pthread_rwlock_wrlock(mutex); }
static void c_mutex_unlock(CALL, SPVM_NATIVE_MUTEX* mutex) { pthread_rwlock_unlock(mutex); }
static void c_mutex_reader_lock(CALL, SPVM_NATIVE_MUTEX* mutex) { pthread_rwlock_rdlock(mutex); }
static void c_mutex_reader_unlock(CALL, SPVM_NATIVE_MUTEX* mutex) { pthread_rwlock_unlock(mutex); }

static size_t c_cfunc_c_strlen(CALL, const char* text) { return strlen(text); }
static void* c_cfunc_c_memcpy(CALL, void* to, const void* from, size_t size) { return memcpy(to, from, size); }
static void* c_cfunc_c_memset(CALL, void* to, int byte, size_t size) { return memset(to, byte, size); }
static int c_cfunc_c_memcmp(CALL, const void* left, const void* right, size_t size) { return memcmp(left, right, size); }
static long long c_cfunc_c_strtoll(CALL, const char* text, char** end, int base) { return strtoll(text, end, base); }
static float c_cfunc_c_strtof(CALL, const char* text, char** end) { return strtof(text, end); }
static double c_cfunc_c_strtod(CALL, const char* text, char** end) { return strtod(text, end); }
static int c_cfunc_c_fputs(CALL, const char* text, void* stream) { return fputs(text, stream); }
static int c_cfunc_c_fgetc(CALL, void* stream) { return fgetc(stream); }

/* One conversion at a time, since each decides which member of its value is meant. */
static int32_t c_cfunc_c_snprintf_len(CALL, char* buffer, size_t size, const char* format, SPVM_VALUE* values, int32_t count) {
  size_t done = 0;
  if (size > 0) *buffer = '\0';
  while (*format) {
    char piece[32] = "";
    size_t span = *format == '%' ? strspn(format + 1, "-+ #0123456789.hljzt") + 2 : 1;
    char conversion = span > 1 ? format[span - 1] : '%';
    if (!conversion || span >= sizeof piece || strchr("*nL", conversion) || (conversion != '%' && count-- <= 0)) return -1;
    memcpy(piece, format, span);
    char* to = done < size ? buffer + done : NULL;
    size_t room = to ? size - done : 0;
    if (conversion == '%') done += snprintf(to, room, "%c", *format);
    else if (strchr("aAeEfFgG", conversion)) done += snprintf(to, room, piece, values++->dval);
    else if (strchr("sp", conversion)) done += snprintf(to, room, piece, values++->address);
    else if (strpbrk(piece, "ljzt")) done += snprintf(to, room, piece, values++->lval);
    else done += snprintf(to, room, piece, values++->ival);
    format += span;
  }
  return done;
}
