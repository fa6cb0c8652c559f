// The CPU's counterpart of the kernels, compiled once for each instruction set.
#include "host/backend/cpu_stages.h"

#include "cuda/terrain/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

using Lanes = Floats<CRATON_LANES>;

/// Takes the blocks of one band of rows from right to left. A memo keeps the cell of a block's
/// first lane, which that way is the one nearest to the next block.
template <class Stage>
[[gnu::noinline]] void sweep(const BatchView& batch, int chunk, int row, const Stage& stage) {
  for (int column = batch.shape.pitch() - quad_size; column >= 0; column -= quad_size) {
    stage(Block{chunk, row, column});
  }
}

}  // namespace

RunStages run_stages;

void run_stages(const ProgramView& program, const BatchView& batch, CellMemo* memos) {
  for (int chunk = 0; chunk < batch.shape.chunks; ++chunk) {
    for (int line = 0; line < batch.shape.lines_per_chunk(); ++line) line_stage(batch, chunk, line);

    // Band by band, so that each stage finds the last one's results in the cache.
    for (int row = 0; row < batch.shape.height; row += block_rows<Lanes>) {
      if (batch.samples.normal[0] == nullptr) {
        sweep(batch, chunk, row, [&](const Block& block) CRATON_LAMBDA {
          surface_stage<Lanes, false>(program, batch, block, memos);
        });
        continue;
      }
      sweep(batch, chunk, row, [&](const Block& block) CRATON_LAMBDA {
        surface_stage<Lanes, true>(program, batch, block, memos);
      });
      if (batch.samples.vertices != nullptr) {
        sweep(batch, chunk, row, [&](const Block& block) CRATON_LAMBDA {
          displacement_stage<Lanes>(program, batch, block);
        });
      }
      if (batch.samples.color != nullptr) {
        sweep(batch, chunk, row, [&](const Block& block) CRATON_LAMBDA {
          color_stage<Lanes>(program, batch, block, memos);
        });
      }
    }
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET
