#include "spvm_native.h"
#include "tally.hpp"

static const char* FILE_NAME = "WordCounter.cpp";

static Tally& tally_of(SPVM_ENV* env, SPVM_VALUE* stack) {
  return *static_cast<Tally*>(env->get_pointer(env, stack, stack[0].oval));
}

static std::string text_of(SPVM_ENV* env, SPVM_VALUE* stack, SPVM_OBJ* string) {
  return string ? std::string(env->get_chars(env, stack, string), env->length(env, stack, string)) : "";
}

extern "C" {

int32_t SPVM__WordCounter__new(SPVM_ENV* env, SPVM_VALUE* stack) {
  int32_t error_id = 0;
  SPVM_OBJ* self = env->new_object_by_name(env, stack, "WordCounter", &error_id, __func__, FILE_NAME, __LINE__);
  if (error_id) return error_id;

  env->set_pointer(env, stack, self, new Tally());
  stack[0].oval = self;
  return 0;
}

int32_t SPVM__WordCounter__alive(SPVM_ENV* env, SPVM_VALUE* stack) {
  stack[0].ival = Tally::alive;
  return 0;
}

int32_t SPVM__WordCounter__add_text(SPVM_ENV* env, SPVM_VALUE* stack) {
  tally_of(env, stack).add_text(text_of(env, stack, stack[1].oval));
  return 0;
}

int32_t SPVM__WordCounter__count(SPVM_ENV* env, SPVM_VALUE* stack) {
  stack[0].ival = tally_of(env, stack).count(text_of(env, stack, stack[1].oval));
  return 0;
}

int32_t SPVM__WordCounter__most_common(SPVM_ENV* env, SPVM_VALUE* stack) {
  int32_t limit = stack[1].ival;
  if (limit < 0) return env->die(env, stack, "$limit must not be negative, but it is %d", __func__, FILE_NAME, __LINE__, limit);

  std::vector<std::string> words = tally_of(env, stack).most_common(limit);
  SPVM_OBJ* result = env->new_string_array(env, stack, words.size());
  for (size_t i = 0; i < words.size(); i++) env->set_elem_string(env, stack, result, i, env->new_string(env, stack, words[i].data(), words[i].size()));
  stack[0].oval = result;
  return 0;
}

int32_t SPVM__WordCounter__DESTROY(SPVM_ENV* env, SPVM_VALUE* stack) {
  delete static_cast<Tally*>(env->get_pointer(env, stack, stack[0].oval));
  return 0;
}

}
