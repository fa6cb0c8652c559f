#include "tests/fuzz/fuzz.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, size_t size) {
  craton::fuzz::CRATON_FUZZ_TARGET({bytes, size});
  return 0;
}
