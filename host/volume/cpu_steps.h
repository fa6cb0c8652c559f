// A volume's steps compiled for each instruction set. Only those of this architecture are defined.
#pragma once

#include "cuda/volume/batch.h"
#include "cuda/volume/program.h"

namespace craton {

/// `memos` holds an entry for each of the volume's octaves, zeroed before the first call.
using RunVolumeStep = void(VolumeStep step, const VolumeView& volume, const VoxelBatch& batch,
                           CellMemo* memos);

namespace scalar {
RunVolumeStep run_volume_step;
}
namespace avx2 {
RunVolumeStep run_volume_step;
}
namespace avx512 {
RunVolumeStep run_volume_step;
}
namespace neon {
RunVolumeStep run_volume_step;
}

}  // namespace craton
