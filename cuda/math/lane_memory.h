// Moves a register's lanes to and from consecutive words of memory. Use these in place of memcpy,
// which nvcc compiles to one access for each byte, as it assumes no alignment.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// `Lanes` is a scalar of the size of `Word`, or on a CPU a register of them.
template <class Lanes, class Word>
CRATON_FN Lanes load_lanes(const Word* first) {
#if defined(__CUDA_ARCH__)
  return reinterpret<Lanes>(*first);
#else
  Lanes lanes;
  memcpy(&lanes, first, sizeof(Lanes));
  return lanes;
#endif
}

template <class Lanes, class Word>
CRATON_FN void store_lanes(Word* first, Lanes lanes) {
#if defined(__CUDA_ARCH__)
  *first = reinterpret<Word>(lanes);
#else
  memcpy(first, &lanes, sizeof(Lanes));
#endif
}

}  // namespace craton
