/* The Node addon between SPVM in JavaScript and native classes. bridge.ts describes it from the other side.
 * What C can answer from shared memory is answered here; every other function of the native API crosses into JavaScript.
 *
 * A signature is one letter for the result, then one for each parameter that crosses:
 *   v void    i int    l long    d float or double    u SPVM_VALUE    s C string    b bytes, whose length comes next
 *   o object  m basic type or member of one    p pointer of the user's    a other address    e error_id    w place (three parameters) */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __linux__
#  include <stdio_ext.h>
#endif

#include "node_api_subset.h"
#include "spvm_native.h"

_Static_assert(sizeof(void*) == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "native classes need a 64-bit little-endian machine");

typedef struct { const char *path, *letters; } Signature;
#include "bridge_signatures.h"

/* These sizes and the next two structures are shared with bridge.ts. */
enum { FRAME_VALUES = 512, WIDTH_AT = 255, BUFFER_AT = 448, CALL_FRAMES = 2048, SPARE_FRAMES = 1024, MOST_RECORDS = 1 << 25 };

/* What an SPVM_OBJ* points to. All but `env` hold only while `epoch` is the current one. */
typedef struct {
  SPVM_ENV* env;
  void* pointer;
  void* data;
  int32_t length;
  int32_t epoch;
} Record;

typedef struct {
  int32_t epoch, depth, status, mortal_top;
  /* C's errno, as JavaScript last saw or set it. */
  int32_t error_number;
} Control;

typedef struct { const char *function, *file; int32_t line; } Place;

/* One for each time that the addon is loaded. It starts with the env, so that an env leads to it. */
typedef struct {
  SPVM_ENV env;
  napi_env node;
  Control control;
  SPVM_VALUE* frames;
  char is_spare_taken[SPARE_FRAMES];
  Record* records;
  size_t record_count;
  napi_ref resolve, functions[FUNCTION_COUNT];
  /* Where the running native method was called from. */
  jmp_buf* escape;
  Place place;
  int32_t block_count, error_id;
} Bridge;

/* The one whose native method is running on this thread. */
static __thread Bridge* current;

/* JavaScript writes to the descriptor itself, so nothing may wait in C's buffer while it runs. */
static void flush_output(void) {
#ifdef __linux__
  if (__fpending(stdout) == 0) return;
#endif
  fflush(stdout);
}

static napi_value new_text(napi_env node, const char* text, size_t length) {
  napi_value value = NULL;
  if (!text) napi_get_null(node, &value);
  else if (napi_create_string_latin1(node, text, length, &value)) napi_throw_error(node, NULL, "a string from C is too long for JavaScript");
  return value;
}

static napi_value new_number(napi_env node, double number) {
  napi_value value = NULL;
  napi_create_double(node, number, &value);
  return value;
}

static napi_value function_for(Bridge* bridge, int id) {
  napi_env node = bridge->node;
  napi_value function = NULL;
  napi_get_reference_value(node, bridge->functions[id] ? bridge->functions[id] : bridge->resolve, &function);
  if (bridge->functions[id]) return function;
  napi_value args[] = { new_text(node, signatures[id].path, NAPI_AUTO_LENGTH), new_text(node, signatures[id].letters, NAPI_AUTO_LENGTH) };
  if (napi_call_function(node, function, function, 2, args, &function)) return NULL;
  napi_create_reference(node, function, 1, &bridge->functions[id]);
  return function;
}

static size_t take_arguments(Bridge* bridge, const char* letters, va_list* list, napi_value* args, int32_t** error_id) {
  napi_env node = bridge->node;
  napi_value* next = args;
  for (; *letters; letters++) {
    switch (*letters) {
      case 'i': napi_create_int32(node, va_arg(*list, int), next++); break;
      case 'l': napi_create_bigint_int64(node, va_arg(*list, int64_t), next++); break;
      case 'p': napi_create_bigint_int64(node, (intptr_t)va_arg(*list, void*), next++); break;
      case 'd': *next++ = new_number(node, va_arg(*list, double)); break;
      case 's': *next++ = new_text(node, va_arg(*list, const char*), NAPI_AUTO_LENGTH); break;
      case 'e': *error_id = va_arg(*list, int32_t*); break;
      case 'b': {
        const char* bytes = va_arg(*list, const char*);
        int length = va_arg(*list, int);
        *next++ = new_text(node, length < 0 ? NULL : bytes, length);
        napi_create_int32(node, length, next++);
        letters++;
        break;
      }
      case 'w':
        bridge->place.function = va_arg(*list, const char*);
        bridge->place.file = va_arg(*list, const char*);
        bridge->place.line = va_arg(*list, int);
        break;
      default: *next++ = new_number(node, (uintptr_t)va_arg(*list, void*));
    }
  }
  return next - args;
}

/* Runs a function in JavaScript. If that throws, C has no way to go on, so the native method is abandoned and the exception is its own. */
static SPVM_VALUE cross(int id, ...) {
  Bridge* bridge = current;
  if (!bridge) {
    fprintf(stderr, "spvm: env->%s was called on another thread or outside a native method, where SPVM cannot run\n", signatures[id].path);
    fflush(stdout);
    _exit(255);
  }
  napi_env node = bridge->node;
  const char* letters = signatures[id].letters;
  Place outer_place = bridge->place;
  bridge->control.error_number = errno;
  bridge->place = (Place){ 0 };
  flush_output();

  napi_handle_scope scope;
  napi_open_handle_scope(node, &scope);
  napi_value args[8], returned, function = function_for(bridge, id);
  int32_t* error_id = NULL;
  va_list list;
  va_start(list, id);
  size_t count = take_arguments(bridge, letters + 1, &list, args, &error_id);
  va_end(list);
  bool has_thrown = !function || napi_call_function(node, function, function, count, args, &returned);
  SPVM_VALUE result = { .lval = 0 };
  bool is_lossless;
  if (!has_thrown && *letters != 'v') {
    if (*letters == 'd') napi_get_value_double(node, returned, &result.dval);
    else if (*letters == 'l' || *letters == 'p' || *letters == 'u') napi_get_value_bigint_int64(node, returned, &result.lval, &is_lossless);
    else napi_get_value_int64(node, returned, &result.lval);
  }
  napi_close_handle_scope(node, scope);

  bridge->place = outer_place;
  if (has_thrown) _longjmp(*bridge->escape, 1);
  if (error_id) *error_id = bridge->control.status;
  errno = bridge->control.error_number;
  return result;
}

#include "bridge_functions.h"
#include "bridge_tables.h"

/* What JavaScript calls. */

typedef struct { napi_value values[3]; void* data; } Arguments;
typedef struct { Bridge* bridge; int32_t (*function)(SPVM_ENV*, SPVM_VALUE*); } NativeMethod;

static Arguments arguments_of(napi_env node, napi_callback_info info) {
  Arguments args;
  size_t count = 3;
  napi_get_cb_info(node, info, &count, args.values, NULL, &args.data);
  return args;
}

static int64_t integer_of(napi_env node, napi_value value) {
  int64_t integer = 0;
  napi_get_value_int64(node, value, &integer);
  return integer;
}

#define ARGUMENT(index) (arguments_of(node, info).values[index])
#define OWN_BRIDGE ((Bridge*)arguments_of(node, info).data)
#define ADDRESS_ARGUMENT(index) ((void*)(intptr_t)integer_of(node, ARGUMENT(index)))

static napi_value invoke(napi_env node, napi_callback_info info) {
  NativeMethod* method;
  napi_get_cb_info(node, info, NULL, NULL, NULL, (void**)&method);
  Bridge *const bridge = method->bridge, *const outer_bridge = current;
  jmp_buf escape, *const outer_escape = bridge->escape;
  bridge->escape = &escape;
  current = bridge;
  if (_setjmp(escape) == 0) {
    errno = bridge->control.error_number;
    SPVM_VALUE* stack = bridge->frames + (bridge->control.depth - 1) * FRAME_VALUES;
    bridge->control.status = method->function(&bridge->env, stack);
    bridge->control.error_number = errno;
    flush_output();
  }
  bridge->escape = outer_escape;
  current = outer_bridge;
  return NULL;
}

static napi_value js_open(napi_env node, napi_callback_info info) {
  char path[4096];
  napi_get_value_string_utf8(node, ARGUMENT(0), path, sizeof path, NULL);
  int flags = RTLD_NOW | (integer_of(node, ARGUMENT(1)) ? RTLD_GLOBAL : RTLD_LOCAL);
#ifdef RTLD_DEEPBIND
  if (integer_of(node, ARGUMENT(2))) flags |= RTLD_DEEPBIND;
#endif
  void* library = dlopen(path, flags);
  return library ? new_number(node, (uintptr_t)library) : new_text(node, dlerror(), NAPI_AUTO_LENGTH);
}

static napi_value js_find(napi_env node, napi_callback_info info) {
  char name[4096];
  napi_get_value_string_utf8(node, ARGUMENT(1), name, sizeof name, NULL);
  void* symbol = dlsym(ADDRESS_ARGUMENT(0), name);
  NativeMethod* method = symbol ? malloc(sizeof *method) : NULL;
  if (!method) return NULL;
  *method = (NativeMethod){ OWN_BRIDGE, symbol };
  napi_value function = NULL;
  napi_create_function(node, name, NAPI_AUTO_LENGTH, invoke, method, &function);
  return function;
}

static napi_value js_addressOf(napi_env node, napi_callback_info info) {
  static int64_t nothing;
  void* data = NULL;
  napi_get_typedarray_info(node, ARGUMENT(0), NULL, NULL, &data, NULL, NULL);
  return new_number(node, (uintptr_t)(data ? data : &nothing));
}

static napi_value js_copy(napi_env node, napi_callback_info info) {
  memmove(ADDRESS_ARGUMENT(0), ADDRESS_ARGUMENT(1), integer_of(node, ARGUMENT(2)));
  return NULL;
}

static napi_value js_watch(napi_env node, napi_callback_info info) {
  napi_ref watcher = NULL;
  napi_create_reference(node, ARGUMENT(0), 0, &watcher);
  return new_number(node, (uintptr_t)watcher);
}

static napi_value js_recall(napi_env node, napi_callback_info info) {
  napi_value object = NULL;
  napi_get_reference_value(node, ADDRESS_ARGUMENT(0), &object);
  return object;
}

static napi_value js_unwatch(napi_env node, napi_callback_info info) {
  napi_delete_reference(node, ADDRESS_ARGUMENT(0));
  return NULL;
}

static napi_value js_place(napi_env node, napi_callback_info info) {
  Place place = OWN_BRIDGE->place;
  napi_value into = ARGUMENT(0);
  napi_set_named_property(node, into, "method", new_text(node, place.function, NAPI_AUTO_LENGTH));
  napi_set_named_property(node, into, "file", new_text(node, place.file, NAPI_AUTO_LENGTH));
  napi_set_named_property(node, into, "line", new_number(node, place.line));
  return into;
}

static napi_value share(napi_env node, void* memory, size_t size) {
  napi_value buffer = NULL;
  napi_create_external_arraybuffer(node, memory, size, NULL, NULL, &buffer);
  return buffer;
}

/* Address space only: pages become real as they are touched, so what is in it never has to move. */
static void* reserve(size_t size) {
  void* memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

static napi_value js_records(napi_env node, napi_callback_info info) {
  size_t count = integer_of(node, ARGUMENT(0));
  Bridge* bridge = OWN_BRIDGE;
  while (bridge->record_count < count) bridge->records[bridge->record_count++].env = &bridge->env;
  return share(node, bridge->records, count * sizeof(Record));
}

static napi_value js_start(napi_env node, napi_callback_info info) {
  napi_create_reference(node, ARGUMENT(0), 1, &OWN_BRIDGE->resolve);
  return NULL;
}

#define EXPORT(name) \
  (napi_create_function(node, #name, NAPI_AUTO_LENGTH, js_##name, bridge, &function), napi_set_named_property(node, exports, #name, function))

__attribute__((visibility("default"))) napi_value napi_register_module_v1(napi_env node, napi_value exports) {
  size_t frames_size = (CALL_FRAMES + SPARE_FRAMES) * FRAME_VALUES * sizeof(SPVM_VALUE);
  Bridge* bridge = calloc(1, sizeof *bridge);
  if (!bridge || !(bridge->frames = reserve(frames_size)) || !(bridge->records = reserve(MOST_RECORDS * sizeof(Record)))) {
    napi_throw_error(node, NULL, "cannot reserve address space for native classes");
    return NULL;
  }
  bridge->env = table_env;
  bridge->env.runtime = bridge;
  bridge->env.api = &table_api;
  bridge->node = node;

  napi_value function;
  EXPORT(start), EXPORT(open), EXPORT(find), EXPORT(records), EXPORT(addressOf), EXPORT(copy), EXPORT(place);
  EXPORT(watch), EXPORT(recall), EXPORT(unwatch);
  napi_set_named_property(node, exports, "control", share(node, &bridge->control, sizeof(Control)));
  napi_set_named_property(node, exports, "frames", share(node, bridge->frames, frames_size));
  return exports;
}
