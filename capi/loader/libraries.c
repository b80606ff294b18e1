/* Finds the copies of HiGHS in the process. */
#include "loader.h"

#include <link.h>
#include <stdatomic.h>

/* As dlsym, but a miss leaves no error on the thread, for the program to read or to leak. */
void* symbol_in(void* library, const char* name) {
  void* found = dlsym(library, name);
  if (!found && dlerror()) dlerror(); /* The second call frees the message. */
  return found;
}

static void* loaded(const char* path) {
  delay_forks();
  void* library = dlopen(*path ? path : NULL, RTLD_LAZY | RTLD_NOLOAD);
  if (library) dlclose(library); /* Whoever loaded it keeps it. */
  allow_forks();
  return library;
}

void* library_at(const void* address) {
  Dl_info where;
  return dladdr(address, &where) ? loaded(where.dli_fname) : NULL;
}

void* own_library(void) { return library_at((void*)own_library); }

/* A definition that a library reaches, other than ours. One that links us first reaches its HiGHS by any other name. */
static void* definition(void* library, const char* name) {
  void* found = library ? symbol_in(library, name) : NULL;
  if (found && library_at(found) == own_library()) {
    void* highs = library_at(symbol_in(library, "Highs_versionMajor"));
    found = highs ? symbol_in(highs, name) : NULL;
  }
  return found && library_at(found) != own_library() ? found : NULL;
}

/* The loaded files are listed first, because dlopen must not be called while they are walked. */
struct files {
  char** paths;
  size_t count;
  const char* text; /* If not null, only files that hold it, among those named after HiGHS. */
};

static int holds(const struct dl_phdr_info* file, const char* text) {
  for (const ElfW(Phdr)* part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum; part++)
    if (part->p_type == PT_LOAD && (part->p_flags & (PF_R | PF_W)) == PF_R &&
        memmem((const char*)file->dlpi_addr + part->p_vaddr, part->p_filesz, text, strlen(text)))
      return 1;
  return 0;
}

/* Whether the file's name, or its folder's, mentions HiGHS. */
static int named_after_highs(const char* path) {
  const char* start = path + strlen(path);
  for (int slashes = 0; start > path && (slashes += start[-1] == '/') < 2;) start--;
  return strcasestr(start, "highs") != NULL;
}

static int list(struct dl_phdr_info* file, size_t size, void* into) {
  struct files* files = into;
  (void)size;
  if (files->text && !(named_after_highs(file->dlpi_name) && holds(file, files->text))) return 0;
  char** paths = realloc(files->paths, (files->count + 1) * sizeof *paths);
  if (!paths) return 1;
  files->paths = paths;
  if ((paths[files->count] = strdup(file->dlpi_name))) files->count++;
  return 0;
}

static void list_all(struct files* files) {
  delay_forks();
  dl_iterate_phdr(list, files);
  allow_forks();
}

static void release(struct files* files) {
  while (files->count) free(files->paths[--files->count]);
  free(files->paths);
}

/* Finds HiGHS's own definition. A library that was loaded privately, as by Python, is
 * reached through the caller. After a tail call, as from ctypes, the caller is a stranger:
 * then the virtual table of the Highs object, if there is one, shows the library. */
static function original(const char* name, const void* caller, const void* object) {
  void* found = definition(library_at(caller), name);
  if (!found && object) found = definition(library_at(*(void* const*)object), name);
  if (!found) found = symbol_in(RTLD_NEXT, name);
  if (found) return (function)found;
  struct files files = {0};
  list_all(&files);
  for (size_t k = 0; !found && k < files.count; k++) found = definition(loaded(files.paths[k]), name);
  release(&files);
  return (function)found;
}

/* Calls come from few places, and the search is slow, so each is remembered for good. */
struct place place_of(const char* name, const void* caller, const void* object) {
  enum { kChains = 251 };
  static struct known {
    struct place place;
    struct known* next;
  }* _Atomic chains[kChains];
  struct known* _Atomic* chain = &chains[(uintptr_t)caller % kChains];
  const void* table = object ? *(void* const*)object : NULL;
  for (const struct known* k = *chain; k; k = k->next)
    if (k->place.caller == caller && k->place.name == name && k->place.table == table) return k->place;
  struct place place = {caller, table, name, original(name, caller, object), NULL, 0};
  Dl_info where;
  if (!dladdr((void*)place.own, &where)) return place;
  delay_forks();
  place.library = dlopen(where.dli_fname, RTLD_LAZY | RTLD_NOLOAD); /* Never closed, so that it stays in place. */
  allow_forks();
  void* from = library_at(caller);
  place.in_engine = from && symbol_in(from, "vpc_engine_connect");
  struct known* known = malloc(sizeof *known);
  if (!known) return place;
  *known = (struct known){place, *chain};
  while (!atomic_compare_exchange_weak(chain, &known->next, known)) continue;
  return place;
}

/* For a call that has no way to fail. */
function own_version(const char* name, const void* caller, const void* object) {
  const function own = place_of(name, caller, object).own;
  if (own) return own;
  fprintf(stderr, "vpc: no HiGHS library defines %s: link with -lvpc -Wl,--no-as-needed -lhighs\n", name);
  abort();
}

/* Looks for a library with a HiGHS inside that exports nothing, as SciPy's. A line of
 * the MIP log gives it away. */
int find_unhookable(char* path, size_t size) {
  struct files files = {.text = "Solving MIP model with:"};
  int found = 0;
  list_all(&files);
  for (size_t k = 0; !found && k < files.count; k++)
    if ((found = !symbol_in(loaded(files.paths[k]), vpc_hook_names[kSearch]))) snprintf(path, size, "%s", files.paths[k]);
  release(&files);
  return found;
}
