#include "host/drainage/network.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/device/batch.h"
#include "host/drainage/base_cache.h"
#include "host/drainage/base_solver.h"

namespace craton::drainage {
namespace {

/// The rain that is left after evaporation, by a curve of Budyko's kind, as a share of 500 mm.
float runoff_of(float temperature, float rain) {
  const float demand = 300 + 45 * std::max(temperature, 0.0f);
  const float left = rain * rain * rain / (rain * rain + demand * demand);
  return std::clamp((left - 6) / 500, 0.0f, 4.0f);
}

/// The Program's height at the centre of each cell. If there is room in `runoff`, it is filled too.
std::vector<float> sample_cells(const BaseGrid& grid, const ProgramView& program, int threads,
                                std::span<float> runoff) {
  constexpr size_t step = 8192;
  std::vector<float> heights(grid.size());
  const auto sample = [&](size_t part) {
    std::vector<Vec3<double>> points(std::min(step, grid.size() - part * step));
    for (size_t i = 0; i < points.size(); ++i) {
      const LevelCell cell = grid.cell_at(part * step + i);
      points[i] = grid.lattice.point(0, cell.face, cell.x + 0.5, cell.y + 0.5);
    }
    const size_t count = points.size();
    CpuEvaluator evaluator;
    const Batch batch = point_batch(
        std::move(points), static_cast<float>(grid.lattice.cell),
        runoff.empty() ? ChannelSet{} : ChannelSet{Channel::temperature, Channel::rain});
    const SampleBuffers samples = evaluator.evaluate(program, batch);
    std::copy_n(samples.height, count, &heights[part * step]);
    for (size_t i = 0; i < count && !runoff.empty(); ++i)
      runoff[part * step + i] = runoff_of(samples.temperature[i], samples.rain[i]);
  };
  with_threads(threads, [&] { for_each_in_parallel((grid.size() + step - 1) / step, sample); });
  return heights;
}

}  // namespace

const std::vector<Node>& Network::base(const ProgramView& terrain, int threads,
                                       const ProgressCallback& progress) const {
  if (is_solved_) return base_;
  const std::scoped_lock lock(mutex_);
  if (is_solved_) return base_;

  const auto sample = [&](const Program& program, std::span<float> runoff) {
    ProgramView view = terrain;
    view.program = &program;
    return sample_cells(settings_.grid, view, threads, runoff);
  };
  const size_t cells = settings_.grid.size();
  BaseInput input{.settings = settings_, .runoff = std::vector<float>(cells, 1)};
  input.targets =
      sample(*target_, std::span(input.runoff).first(target_->climate.applies ? cells : 0));
  input.hardness = hardness_ ? sample(*hardness_, {}) : std::vector<float>(cells);
  for (float& hardness : input.hardness) hardness = hardness_from(hardness);

  const BaseCache cache(input);
  base_ = cache.read();
  if (base_.empty()) {
    base_ = solve_base(input, [&](double fraction) {
      if (progress && !progress({"drainage", fraction})) {
        throw Error(Error::Kind::cancelled, "Cancelled. No file was changed.");
      }
    });
    cache.write(base_);
  }
  is_solved_ = true;
  return base_;
}

}  // namespace craton::drainage
