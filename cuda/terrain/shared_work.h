// What the samples of a batch share, as plain data: the nodes that interpolated noise is read from,
// and a CPU's sums by columns and rows. Both are kept for one sample block at a time on a CPU, and
// neither changes a result: a sample that finds nothing here works out the same numbers alone.
#pragma once

#include "cuda/noise/field.h"

namespace craton {

/// A rect is cut into sample blocks of this side. The last along each axis takes what is left.
inline constexpr int sample_block_side = 64;
inline constexpr int longest_sample_block = 80;

/// The sample blocks along one side of a rect.
struct BlockAxis {
  int32_t samples;

  [[nodiscard]] CRATON_FN constexpr int32_t count() const {
    const int32_t past_first = samples - longest_sample_block;
    return past_first <= 0 ? 1 : 2 + (past_first - 1) / sample_block_side;
  }
  [[nodiscard]] CRATON_FN constexpr int32_t block_of(int32_t sample) const {
    return sample / sample_block_side < count() ? sample / sample_block_side : count() - 1;
  }
  /// One past the block's last sample.
  [[nodiscard]] CRATON_FN constexpr int32_t end(int32_t block) const {
    return block + 1 == count() ? samples : (block + 1) * sample_block_side;
  }
};

/// Node levels are lattices in the u and v of face_map.h. Three serve the noise, and a fourth the
/// stencil of erosion.
inline constexpr int node_level_count = 4;
/// The coarsest for noise. Its octaves are so long that it is read with `bilinear_gradient`.
inline constexpr int smooth_level = 2;
inline constexpr int stencil_level = 3;

struct alignas(16) LevelNode {
  float value;
  float slope[2];  ///< Per cell.
  float unused;
};

/// A function that is read from the nodes of one level: some octaves of a field, or the stencil.
struct NodeTerm {
  NoiseField field;  ///< Those octaves alone, as a plain sum. None for the stencil.
  WarpFields warp;
  int32_t level;
  int32_t first_node;  ///< Among its block's nodes. Each of the stencil's sums has a run of them.
};

/// A field's coarsest `octaves`, which are read from `count` terms.
struct FieldTerms {
  int16_t first;  ///< Among its plan's terms.
  int8_t count;
  int8_t octaves;
};

/// How the samples of one footprint interpolate. The host works it out.
struct NodePlan {
  double cells_per_unit[node_level_count];  ///< Of u and v. 0 for a level that no term uses.
  double units_per_cell[node_level_count];
  float footprint[node_level_count];   ///< A cell's longest side, in metres of noise space.
  int32_t capacity[node_level_count];  ///< The most nodes in a window: a multiple of 16.
  int32_t first_term;
  int32_t term_count;
  int32_t stencil_term;  ///< Among its own terms, or -1.
  int32_t first_field;
};

/// The nodes of one level that a sample block keeps, row by row. It may be empty.
struct NodeWindow {
  Vec<double, 2> first;  ///< In cells.
  Vec<int32_t, 2> sides;
  float face;  ///< As in FacePoint.
};

/// One layer's noise over a sample block.
struct alignas(64) SeparableSums {
  /// For each register of columns and each row, a value and two gradients.
  float words[3 * longest_sample_block * longest_sample_block];
  int32_t block;  ///< Its number plus 1.
  bool is_valid;
};

/// The pointers are all host or all device.
struct SharedWork {
  const NodePlan* plans;      ///< Null if nothing is interpolated.
  const int32_t* rect_plans;  ///< For each rect, an index into them.
  const NodeTerm* terms;
  const FieldTerms* fields;  ///< For each plan, by a field's first octave.

  NodeWindow* windows;  ///< By block, then by level.
  LevelNode* nodes;
  int32_t nodes_per_block;
  /// Null on a GPU, where a stage makes every block's nodes first. A CPU has room for one block,
  /// makes a term's nodes when they are first read, and notes here the block's number plus 1.
  int32_t* term_blocks;

  /// A CPU's room for each layer that has a `separable_slot`, or null.
  SeparableSums* separable;
};

}  // namespace craton
