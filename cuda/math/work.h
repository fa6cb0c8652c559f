// How a stage describes its work, so that one definition serves a kernel and a CPU loop.
//
// A grid stage has `WorkSize size()` and `template <class F> run(const WorkItem&)`. A GPU runs one
// thread for each item, with `F = float`. The stage's `lanes` says what a CPU does.
//
// A team stage has `count` and `run(team, index)`. A GPU gives each index a thread block, and a CPU
// one thread. See SerialTeam in cuda/mesh/lod/right_triangles.h.
#pragma once

#include "cuda/math/vec.h"

namespace craton {

enum class LaneUse {
  none,   ///< One item at a time, with `F = float`.
  row,    ///< `F` is a register of items along X, whose side is a multiple of 16.
  strip,  ///< `F` is a register, and a call takes a strip: quads along X, stacked along Z.
};

/// `boxes` equal boxes of items, such as voxel chunks. There are fewer than 2^32 items in all.
struct WorkSize {
  int32_t boxes = 1;
  Vec3<int32_t> sides{};

  [[nodiscard]] CRATON_FN size_t items() const {
    return static_cast<size_t>(boxes) * sides[0] * sides[1] * sides[2];
  }
};

/// A stage may take any struct of the same two fields instead.
struct WorkItem {
  int32_t box;
  Vec3<int32_t> at;
};

}  // namespace craton
