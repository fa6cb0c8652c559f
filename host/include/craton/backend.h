// Where the work runs. No choice made here changes a byte of the result.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace craton {

enum class BackendKind { automatic, cuda, cpu };
enum class InstructionSet { automatic, scalar, avx2, avx512, neon };

struct BackendOptions {
  /// `automatic` takes CUDA where it works, else the CPU. `cuda` is an error where it does not.
  BackendKind kind = BackendKind::automatic;
  InstructionSet instruction_set = InstructionSet::automatic;
  int threads = 0;  ///< 0 takes every core.
  int device = 0;   ///< Which GPU.
  /// The memory for a drained terrain's cached tiles. 0 leaves it as it is: by default it starts at
  /// 96 MiB, and grows to 512 as tiles are needed again.
  size_t cache_bytes = 0;
  /// Lets `export_tiles` use every GPU that works, and not only `device`.
  bool any_device = false;
};

/// Replaces each automatic choice by what this machine has. Throws Error, with the reason, if CUDA
/// or an instruction set was asked for by name and is not there.
BackendOptions resolve(const BackendOptions& options);

/// Such as "cpu (avx512, 2 threads)" or "cuda (the card's name)", for resolved options.
std::string describe_backend(const BackendOptions& resolved);

/// Those that both this build and this CPU have, from scalar to the fastest.
std::vector<InstructionSet> available_instruction_sets();

/// Such as "avx2", and "auto" for `automatic`.
std::string_view instruction_set_name(InstructionSet instruction_set);

}  // namespace craton
