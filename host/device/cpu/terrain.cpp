// The CPU's counterpart of cuda/kernels/terrain.cu, compiled once for each instruction set.
#include "cuda/terrain/stages.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

/// Runs a stage on each strip of one band of rows.
template <class Stage>
[[gnu::noinline]] void sweep(const BatchView& batch, int rect, int row, const Stage& stage) {
  const BatchView copy = batch;  // Stores cannot alias a copy, so its fields stay in registers.
  for (int column = 0; column < copy.shape.width; column += max_strip_length<Lanes> * quad_size) {
    stage(copy, SampleIndex{rect, row, column});
  }
}

}  // namespace

CRATON_LINE_STAGES(CRATON_GRID_LOOP)

void run_stage(const SampleTerrain& stage) {
  const BatchView& batch = stage.batch;
  for (int rect = 0; rect < batch.shape.rects; ++rect) {
    // Band by band, so that each stage finds the last one's results in the cache.
    for (int row = 0; row < batch.shape.height; row += register_rows<Lanes>) {
#define CRATON_ROW(name, ...)                                                                    \
  if (runs_stage(stage.channels, SampleStage::name)) {                                           \
    sweep(batch, rect, row, [&](const BatchView& view, const SampleIndex& first) CRATON_LAMBDA { \
      name##_stage<Lanes>(stage.program, view, first, stage.memos);                              \
    });                                                                                          \
  }
      CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW
    }
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET
