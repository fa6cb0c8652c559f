// The CPU's counterpart of cuda/kernels/lod_chunks.cu, compiled once for each instruction set.
#include "cuda/mesh/lod/stages.h"
#include "host/device/cpu/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {

#define CRATON_ROW(Stage, name)                                           \
  void run_stage(const Stage& stage) {                                    \
    for (int index = 0; index < static_cast<int>(stage.count); ++index) { \
      stage.run(lod::SerialTeam{}, index);                                \
    }                                                                     \
  }
CRATON_CHUNK_STAGES(CRATON_ROW)
#undef CRATON_ROW

}  // namespace craton::CRATON_INSTRUCTION_SET
