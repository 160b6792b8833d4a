/* wasm32-unknown-unknown has no C library. This folder declares the little that brotli needs of one,
   and the Rust side of the module supplies it. */
#pragma once
#include <stddef.h>

#define EXIT_FAILURE 1
#define exit(status) __builtin_trap()

/* wasm-bindgen's way into Rust's allocator. */
void *__wbindgen_malloc(size_t size, size_t align);
void __wbindgen_free(void *block, size_t size, size_t align);

/* Rust needs a block's size to free it, so each block starts with a header that holds the size. */
#define HEADER_BYTES 8

static inline void *malloc(size_t size) {
  char *block = __wbindgen_malloc(size + HEADER_BYTES, HEADER_BYTES);
  *(size_t *)block = size + HEADER_BYTES;
  return block + HEADER_BYTES;
}

static inline void free(void *data) {
  if (!data) return;
  char *block = (char *)data - HEADER_BYTES;
  __wbindgen_free(block, *(size_t *)block, HEADER_BYTES);
}
