// Turns a row of the terrain's normals into a normal map's texels, with SIMD lanes.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// Interpolated across a triangle, so neither vector has unit length. The fourth lanes are unused.
struct TangentFrame {
  Floats<4> normal;
  Floats<4> tangent;
};

struct NormalRow {
  Vec3<const float*> normals;  ///< The terrain's, axis by axis.
  const TangentFrame* frames;  ///< The mesh's.
  int64_t count;
  Vec3<uint8_t>* texels;
};

// Compiled for each instruction set. Only the sets of this architecture are defined.
namespace scalar {
void encode_normals(const NormalRow& row);
}
namespace avx2 {
void encode_normals(const NormalRow& row);
}
namespace avx512 {
void encode_normals(const NormalRow& row);
}
namespace neon {
void encode_normals(const NormalRow& row);
}

}  // namespace craton
