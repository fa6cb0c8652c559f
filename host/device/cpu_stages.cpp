// The CPU's counterpart of the kernels, compiled once for each instruction set.
#include "host/device/cpu_stages.h"

#include "cuda/terrain/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

using Lanes = Floats<CRATON_LANES>;

constexpr int strip_columns = max_strip_length<Lanes> * quad_size;

/// Runs a stage that takes `Columns` at a time along one band of rows.
template <int Columns, class Stage>
[[gnu::noinline]] void sweep(const BatchView& batch, int rect, int row, const Stage& stage) {
  // The stores cannot change a copy, so its fields stay in registers.
  const BatchView copy = batch;
  for (int column = 0; column < copy.shape.width; column += Columns) {
    stage(copy, SampleIndex{rect, row, column});
  }
}

}  // namespace

RunStages run_stages;

void run_stages(const ProgramView& program, const BatchView& batch, CellMemo* memos) {
  for (int rect = 0; rect < batch.shape.rects; ++rect) {
    for (int line = 0; line < batch.shape.lines_per_rect(); ++line) line_stage(batch, rect, line);

    // Band by band, so that each stage finds the last one's results in the cache.
    for (int row = 0; row < batch.shape.height; row += register_rows<Lanes>) {
      if (batch.samples.normal[0] == nullptr) {
        sweep<strip_columns>(batch, rect, row,
                             [&](const BatchView& view, const SampleIndex& block) CRATON_LAMBDA {
                               surface_stage<Lanes, false>(program, view, block, memos);
                             });
        continue;
      }
      sweep<strip_columns>(batch, rect, row,
                           [&](const BatchView& view, const SampleIndex& block) CRATON_LAMBDA {
                             surface_stage<Lanes, true>(program, view, block, memos);
                           });
      if (batch.samples.vertices != nullptr) {
        sweep<quad_size>(batch, rect, row,
                         [&](const BatchView& view, const SampleIndex& block)
                             CRATON_LAMBDA { displacement_stage<Lanes>(program, view, block); });
      }
      if (batch.samples.color != nullptr) {
        sweep<strip_columns>(batch, rect, row,
                             [&](const BatchView& view, const SampleIndex& block) CRATON_LAMBDA {
                               color_stage<Lanes>(program, view, block, memos);
                             });
      }
    }
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET
