// The stages of cuda/terrain/stage_table.h, compiled for each instruction set. Only the sets of
// this architecture are defined.
#pragma once

#include "cuda/terrain/stage_table.h"

#define CRATON_ROW(Stage, name) void run_stage(const Stage& stage);
namespace craton::scalar {
CRATON_STAGES(CRATON_ROW)
}
namespace craton::avx2 {
CRATON_STAGES(CRATON_ROW)
}
namespace craton::avx512 {
CRATON_STAGES(CRATON_ROW)
}
namespace craton::neon {
CRATON_STAGES(CRATON_ROW)
}
#undef CRATON_ROW
