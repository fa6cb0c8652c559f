// The stages compiled for each instruction set. Only those of this architecture are defined.
#pragma once

#include "cuda/terrain/batch.h"
#include "cuda/terrain/program.h"

namespace craton {

/// Fills every buffer of `batch` that is not null. `memos` holds a zeroed entry for each octave.
using RunStages = void(const ProgramView& program, const BatchView& batch, CellMemo* memos);

namespace scalar {
RunStages run_stages;
}
namespace avx2 {
RunStages run_stages;
}
namespace avx512 {
RunStages run_stages;
}
namespace neon {
RunStages run_stages;
}

}  // namespace craton
