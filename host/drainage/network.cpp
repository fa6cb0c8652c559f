#include "host/drainage/network.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/device/batch.h"
#include "host/drainage/base_cache.h"
#include "host/drainage/base_solver.h"

namespace craton::drainage {
namespace {

/// The Program's height at the centre of each cell.
std::vector<float> sample_cells(const BaseGrid& grid, const ProgramView& program, int threads) {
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
    const Batch batch = point_batch(std::move(points), static_cast<float>(grid.lattice.cell), {});
    std::copy_n(evaluator.evaluate(program, batch).height, count, &heights[part * step]);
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

  const auto sample = [&](const Program& program) {
    return sample_cells(settings_.grid, {&program, terrain.octaves, terrain.heightmap_samples},
                        threads);
  };
  BaseInput input{settings_, sample(*target_),
                  hardness_ ? sample(*hardness_) : std::vector<float>(settings_.grid.size())};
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
