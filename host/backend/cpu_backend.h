// The CPU backend: the shared maths on the widest lanes at hand, over oneTBB.
#pragma once

#include <string_view>
#include <vector>

#include "host/backend/backend.h"
#include "host/backend/cpu_stages.h"

namespace craton {

/// Those that both this build and this CPU have, from scalar to the fastest.
std::vector<InstructionSet> available_instruction_sets();

std::string_view instruction_set_name(InstructionSet instruction_set);

/// The fastest for `automatic`. Throws an input Error for one that this CPU lacks.
InstructionSet resolve(InstructionSet instruction_set);

/// Evaluates batches on the calling thread, in memory that it keeps from one to the next.
class CpuEvaluator {
 public:
  explicit CpuEvaluator(InstructionSet instruction_set = InstructionSet::automatic);

  /// The buffers last until the next call.
  SampleBuffers evaluate(const ProgramView& program, const Batch& batch);

 private:
  struct alignas(64) CacheLine {
    std::byte bytes[64];
  };

  RunStages* run_stages_;
  std::vector<CellMemo> memos_;
  std::vector<GridLine> lines_;
  std::vector<CacheLine> samples_;
};

std::unique_ptr<Backend> make_cpu_backend(const BackendOptions& resolved, TerrainPtr terrain);

}  // namespace craton
