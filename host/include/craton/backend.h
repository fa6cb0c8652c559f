// Where the work runs. No choice made here changes a byte of the result.
#pragma once

namespace craton {

enum class BackendKind { automatic, cuda, cpu };
enum class InstructionSet { automatic, scalar, avx2, avx512, neon };

struct BackendOptions {
  /// `automatic` takes CUDA where it works, else the CPU. `cuda` never falls back.
  BackendKind kind = BackendKind::automatic;
  InstructionSet instruction_set = InstructionSet::automatic;
  int threads = 0;  ///< 0 takes every core.
  int device = 0;   ///< Which GPU.
};

}  // namespace craton
