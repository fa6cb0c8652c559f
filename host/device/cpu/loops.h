// The CPU's counterpart of cuda/kernels/stage_kernels.cuh. Include it only in files that are
// compiled for each instruction set.
#pragma once

#include "cuda/math/work.h"
#include "cuda/terrain/lane_samples.h"
#include "host/device/cpu/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {

using Lanes = Floats<CRATON_LANES>;

template <class Stage>
CRATON_FN void run_grid_stage(const Stage& shared) {
  using F = std::conditional_t<Stage::lanes == LaneUse::none, float, Lanes>;
  constexpr bool is_strip = Stage::lanes == LaneUse::strip && !Scalar<F>;
  constexpr int columns = is_strip ? max_strip_length<F> * quad_size : lane_count<F>;
  const Stage stage = shared;  // Stores cannot alias a copy, so its fields stay in registers.
  const WorkSize size = stage.size();
  for (int box = 0; box < size.boxes; ++box) {
    for (int z = 0; z < size.sides[2]; z += is_strip ? register_rows<F> : 1) {
      for (int y = 0; y < size.sides[1]; ++y) {
        for (int x = 0; x < size.sides[0]; x += columns) stage.template run<F>({box, {x, y, z}});
      }
    }
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET

#define CRATON_GRID_LOOP(Stage, name)  \
  void run_stage(const Stage& stage) { \
    run_grid_stage(stage);             \
  }
