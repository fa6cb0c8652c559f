// Picks among the copies of a file that `craton_per_instruction_set` compiles.
#pragma once

#include "craton/backend.h"

// Evaluates `name` in the namespace of `set`, an instruction set that this CPU has.
#if defined(CRATON_INSTRUCTION_SET)  // A program with only one.
#define CRATON_BUILT_FOR(set, name) ((void)(set), CRATON_INSTRUCTION_SET::name)
#elif defined(__x86_64__)
#define CRATON_BUILT_FOR(set, name)               \
  ((set) == InstructionSet::avx512 ? avx512::name \
   : (set) == InstructionSet::avx2 ? avx2::name   \
                                   : scalar::name)
#elif defined(__aarch64__)
#define CRATON_BUILT_FOR(set, name) ((set) == InstructionSet::neon ? neon::name : scalar::name)
#else
#define CRATON_BUILT_FOR(set, name) scalar::name
#endif
