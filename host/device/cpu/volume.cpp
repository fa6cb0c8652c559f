// The CPU's counterpart of cuda/kernels/volume.cu, compiled once for each instruction set.
#include "cuda/mesh/nets/stages.h"
#include "cuda/volume/stages.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {

CRATON_VOLUME_STAGES(CRATON_GRID_LOOP)

void run_stage(const NumberCells& stage) {
  const NumberCells copy = stage;
  uint64_t so_far = 0;
  for (size_t cell = 0; cell < copy.cells; ++cell) {
    const uint64_t counts = copy.starts[cell];
    copy.starts[cell] = so_far;
    so_far += counts;
  }
  copy.starts[copy.cells] = so_far;
}

}  // namespace craton::CRATON_INSTRUCTION_SET
