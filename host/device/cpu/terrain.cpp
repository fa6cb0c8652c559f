// The CPU's counterpart of cuda/kernels/terrain.cu, compiled once for each instruction set.
#include "cuda/terrain/node_stages.h"
#include "cuda/terrain/stages.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

/// Runs a stage on each strip of one band of rows, from `first` up to the column `end`.
template <class Stage>
[[gnu::noinline]] void sweep(const BatchView& batch, const SampleIndex& first, int end,
                             const Stage& stage) {
  const BatchView copy = batch;  // Stores cannot alias a copy, so its fields stay in registers.
  for (int column = first.column; column < end; column += max_strip_length<Lanes> * quad_size) {
    stage(copy, SampleIndex{first.rect, first.row, column});
  }
}

/// Band by band, so that each stage finds the last one's results in the cache.
void sample_bands(const SampleTerrain& stage, SampleIndex first, int end_row, int end_column) {
  for (; first.row < end_row; first.row += register_rows<Lanes>) {
#define CRATON_ROW(name, ...)                                                                   \
  if (runs_stage(stage.channels, SampleStage::name)) {                                          \
    sweep(stage.batch, first, end_column,                                                       \
          [&](const BatchView& view, const SampleIndex& strip)                                  \
              CRATON_LAMBDA { name##_stage<Lanes>(stage.program, view, strip, stage.memos); }); \
  }
    CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW
  }
}

}  // namespace

CRATON_LINE_STAGES(CRATON_GRID_LOOP)
CRATON_GRID_LOOP(FindNodeWindows, node_window)

// A CPU makes each term's nodes when a sample first reads them, and so skips those of masked
// layers.
void run_stage(const FillNodes& /*stage*/) {}

void run_stage(const SampleTerrain& stage) {
  const BatchShape& shape = stage.batch.shape;
  const BlockAxis across{shape.width};
  const BlockAxis down{shape.height};
  for (int rect = 0; rect < shape.rects; ++rect) {
    if (stage.batch.shared == nullptr) {
      sample_bands(stage, {rect, 0, 0}, shape.height, shape.width);
      continue;
    }
    for (int y = 0; y < down.count(); ++y) {
      for (int x = 0; x < across.count(); ++x) {
        sample_bands(stage, {rect, y * sample_block_side, x * sample_block_side}, down.end(y),
                     across.end(x));
      }
    }
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET
