// The CPU backend: the shared maths on the widest lanes at hand, over oneTBB.
#pragma once

#include <vector>

#include "host/device/backend.h"
#include "host/device/cpu_stages.h"
#include "host/device/instruction_set.h"

namespace craton {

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
