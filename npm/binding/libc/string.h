/* Rust's compiler-builtins defines these. */
#pragma once
#include <stddef.h>

int memcmp(const void *one, const void *other, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
