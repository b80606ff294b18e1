/* Linked into each engine, with --wrap. Go ends the process if one of these calls fails,
 * so the loader is first asked to free some of its reserve: see the loader's room.c. */
#include "wraps.h"

/* Set by the loader. It returns whether it has freed anything. */
__attribute__((visibility("default"))) int (*_Atomic vpc_engine_make_room)(size_t bytes);

REAL(mmap);
__attribute__((visibility("default"))) void* __real_malloc(size_t size);

static int made_room(size_t bytes) { return vpc_engine_make_room && vpc_engine_make_room(bytes); }

void* __wrap_mmap(void* address, size_t size, int access, int flags, int file, off_t offset) {
  for (;;) {
    void* mapped = __real_mmap(address, size, access, flags, file, offset);
    if (mapped != MAP_FAILED || errno != ENOMEM || !made_room(size)) return mapped;
  }
}

void* __wrap_malloc(size_t size) {
  for (;;) {
    void* block = __real_malloc(size);
    if (block || !made_room(size)) return block;
  }
}

int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*), void* argument) {
  size_t stack = 0;
  if (attributes) pthread_attr_getstacksize(attributes, &stack);
  for (;;) {
    const int error = create_holding_signals(thread, attributes, start, argument);
    if (error != EAGAIN || !made_room(stack)) return error;
  }
}
