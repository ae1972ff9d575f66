#include "spvm_native.h"

#include <zlib.h>

static const char* FILE_NAME = "Zlib.c";

int32_t SPVM__Zlib__compress(SPVM_ENV* env, SPVM_VALUE* stack) {
  SPVM_OBJ* data = stack[0].oval;
  int32_t level = stack[1].ival;
  if (!data) return env->die(env, stack, "$data must be defined", __func__, FILE_NAME, __LINE__);

  uLong length = env->length(env, stack, data);
  uLongf size = compressBound(length);
  SPVM_OBJ* result = env->new_string(env, stack, NULL, size);
  int status = compress2((Bytef*)env->get_chars(env, stack, result), &size, (const Bytef*)env->get_chars(env, stack, data), length, level);
  if (status != Z_OK) return env->die(env, stack, "cannot compress at level %d: %s", __func__, FILE_NAME, __LINE__, level, zError(status));

  env->shorten(env, stack, result, size);
  stack[0].oval = result;
  return 0;
}

int32_t SPVM__Zlib__uncompress(SPVM_ENV* env, SPVM_VALUE* stack) {
  SPVM_OBJ* data = stack[0].oval;
  int32_t most_bytes = stack[1].ival;
  if (!data) return env->die(env, stack, "$data must be defined", __func__, FILE_NAME, __LINE__);
  if (most_bytes < 0) return env->die(env, stack, "$most_bytes must not be negative, but it is %d", __func__, FILE_NAME, __LINE__, most_bytes);

  uLongf size = most_bytes;
  SPVM_OBJ* result = env->new_string(env, stack, NULL, most_bytes);
  int status = uncompress((Bytef*)env->get_chars(env, stack, result), &size, (const Bytef*)env->get_chars(env, stack, data), env->length(env, stack, data));
  if (status != Z_OK) return env->die(env, stack, "cannot uncompress: %s", __func__, FILE_NAME, __LINE__, zError(status));

  env->shorten(env, stack, result, size);
  stack[0].oval = result;
  return 0;
}

int32_t SPVM__Zlib__crc32(SPVM_ENV* env, SPVM_VALUE* stack) {
  SPVM_OBJ* data = stack[0].oval;
  if (!data) return env->die(env, stack, "$data must be defined", __func__, FILE_NAME, __LINE__);

  stack[0].lval = crc32(0, (const Bytef*)env->get_chars(env, stack, data), env->length(env, stack, data));
  return 0;
}
