#pragma once

#define HUGE_VAL __builtin_huge_val()

/* Rust's compiler-builtins defines this. */
double log2(double number);
