/* The part of Node-API that the bridge uses. Its binary interface is stable, so building needs no headers of Node's. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct napi_env__* napi_env;
typedef struct napi_value__* napi_value;
typedef struct napi_ref__* napi_ref;
typedef struct napi_handle_scope__* napi_handle_scope;
typedef struct napi_callback_info__* napi_callback_info;
typedef napi_value (*napi_callback)(napi_env, napi_callback_info);
/* 0 for success. */
typedef int napi_status;

#define NAPI_AUTO_LENGTH SIZE_MAX

napi_status napi_call_function(napi_env, napi_value receiver, napi_value function, size_t count, const napi_value* args, napi_value* result);
napi_status napi_close_handle_scope(napi_env, napi_handle_scope);
napi_status napi_create_bigint_int64(napi_env, int64_t, napi_value*);
napi_status napi_create_double(napi_env, double, napi_value*);
napi_status napi_create_external_arraybuffer(napi_env, void* data, size_t size, void* finalize, void* hint, napi_value*);
napi_status napi_create_function(napi_env, const char* name, size_t length, napi_callback, void* data, napi_value*);
napi_status napi_create_int32(napi_env, int32_t, napi_value*);
napi_status napi_create_reference(napi_env, napi_value, uint32_t count, napi_ref*);
napi_status napi_create_string_latin1(napi_env, const char*, size_t length, napi_value*);
napi_status napi_delete_reference(napi_env, napi_ref);
napi_status napi_get_cb_info(napi_env, napi_callback_info, size_t* count, napi_value* args, napi_value* receiver, void** data);
napi_status napi_get_null(napi_env, napi_value*);
napi_status napi_get_reference_value(napi_env, napi_ref, napi_value*);
napi_status napi_get_typedarray_info(napi_env, napi_value, int* type, size_t* length, void** data, napi_value* buffer, size_t* offset);
napi_status napi_get_value_bigint_int64(napi_env, napi_value, int64_t*, bool* is_lossless);
napi_status napi_get_value_double(napi_env, napi_value, double*);
napi_status napi_get_value_int64(napi_env, napi_value, int64_t*);
napi_status napi_get_value_string_utf8(napi_env, napi_value, char* buffer, size_t size, size_t* length);
napi_status napi_open_handle_scope(napi_env, napi_handle_scope*);
napi_status napi_set_named_property(napi_env, napi_value object, const char* name, napi_value);
napi_status napi_throw_error(napi_env, const char* code, const char* message);
