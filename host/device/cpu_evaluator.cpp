// Picks the stages that this CPU can run, and runs them on one thread.
#include "host/device/built_for.h"
#include "host/device/cpu_backend.h"

namespace craton {

CpuEvaluator::CpuEvaluator(InstructionSet instruction_set)
    : run_stages_(CRATON_BUILT_FOR(resolve(instruction_set), run_stages)) {}

SampleBuffers CpuEvaluator::evaluate(const ProgramView& program, const Batch& batch) {
  const BatchShape shape = batch.shape();
  const size_t cache_lines = sample_bytes(shape, batch.outputs) / sizeof(CacheLine) + 1;
  if (samples_.size() < cache_lines) samples_.resize(cache_lines);
  lines_.resize(static_cast<size_t>(shape.rects) * shape.lines_per_rect());
  memos_.assign(program.program->octave_count, CellMemo{});

  const BatchView view{
      shape, batch.rects.data(), lines_.data(),
      batch.points.empty() ? nullptr : batch.points.data(),
      carve_samples(reinterpret_cast<std::byte*>(samples_.data()), shape, batch.outputs)};
  run_stages_(program, view, memos_.data());
  return view.samples;
}

}  // namespace craton
