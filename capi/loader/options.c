/* The separator's options. They are checked here, so that a mistake shows where it is made,
 * before any engine is loaded. The rules are those of `vpc solve`, from ../options.h. */
#include "loader.h"

#include <locale.h>
#include <math.h>

enum kind { kWord, kWords, kCount, kNumber, kSwitch };

#define OPTION(...) {__VA_ARGS__},
static const struct option {
  const char* name;
  enum kind kind;
  const char *words, *allowed;
  double least, most; /* Of a number. 0 is always allowed, and means the mode's default. */
} options[kOptions] = {VPC_OPTIONS(OPTION)};
enum { kMode, kLongestWord = sizeof((vpc_value*)0)->word - 1 };

static struct settings defaults; /* Guarded by objects_lock. */

static int is_listed(const char* word, size_t length, const char* list) {
  for (size_t next; *list; list += next + strspn(list + next, ", "))
    if ((next = strcspn(list, ",")) == length && strncmp(list, word, length) == 0) return 1;
  return 0;
}

static int are_listed(const struct option* option, const char* text) {
  for (size_t length;; text += length + 1) {
    length = strcspn(text, option->kind == kWords ? "+" : "");
    if (!is_listed(text, length, option->words)) return 0;
    if (!text[length]) return 1;
  }
}

/* Gives NaN for what is no number. The program's locale might ask for a decimal comma. */
static double number_in(const char* text) {
  char* end;
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return NAN;
  const double number = strtod_l(text, &end, plain);
  freelocale(plain);
  return end == text || *end ? NAN : number;
}

/* Returns whether the text is allowed, and only then changes the values. */
static int parse(const struct option* option, const char* text, vpc_value* value) {
  if (option->kind == kWord || option->kind == kWords) return strlen(text) <= kLongestWord && are_listed(option, text) && strcpy(value->word, text);
  if (option->kind == kSwitch) {
    const int on = is_listed(text, strlen(text), "true, 1");
    return (on || is_listed(text, strlen(text), "false, 0")) && (value->number = on, 1);
  }
  const double number = number_in(text);
  if (number != 0 && !(number >= option->least && number <= option->most)) return 0;
  return (option->kind == kNumber || (number <= INT_MAX && number == (int)number)) && (value->number = number, 1);
}

static int set(struct settings* settings, int k, const char* text) {
  const struct option* option = &options[k];
  if (text && option->kind == kWords && strlen(text) > kLongestWord)
    return fail("%s has %zu characters, and may have at most %d", option->name, strlen(text), kLongestWord);
  if (text && !parse(option, text, &settings->values[k])) return fail("%s is \"%.200s\", and must be %s", option->name, text, option->allowed);
  settings->given = text ? settings->given | 1u << k : settings->given & ~(1u << k);
  return 0;
}

static int unknown(const char* name) {
  char names[256] = "";
  for (int k = 0; k < kOptions; k++) strcat(strcat(names, k ? ", " : ""), options[k].name);
  return fail("there is no option \"%.200s\": the options are %s", name, names);
}

int vpc_configure(void* highs, const char* name, const char* value) {
  if (!name) return fail("the option's name is null");
  int k = 0;
  while (k < kOptions && strcmp(name, options[k].name)) k++;
  if (strcmp(name, "vpc") == 0) k = kMode;
  if (k == kOptions) return unknown(name);
  LOCK_OBJECTS();
  if (!highs) return set(&defaults, k, value);
  struct object* object = need_object(highs);
  return object ? set(&object->settings, k, value) : -1;
}

/* An object's own options come first, then the defaults, then the environment. */
void choose_options(const struct settings* own, vpc_job* job) {
  LOCK_OBJECTS();
  for (int k = 0; k < kOptions; k++) {
    const struct settings* from = own && own->given >> k & 1 ? own : &defaults;
    if (from->given >> k & 1) job->options[k] = from->values[k];
  }
  const char* mode = getenv("VPC_MODE");
  if (!job->options[kMode].word[0] && !parse(&options[kMode], mode && *mode ? mode : "auto", &job->options[kMode])) job->wrong_mode = mode;
}
