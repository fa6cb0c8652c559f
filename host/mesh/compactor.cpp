#include "host/mesh/compactor.h"

#include <chrono>
#include <cmath>
#include <limits>

#include "cuda/runtime/compiled_in.h"
#include "host/base/error.h"
#include "host/mesh/rounding.h"
#include "host/mesh/triangle_budget.h"
#include "host/mesh/welder.h"

namespace craton {
namespace {

void check_request(const CompactionRequest& request) {
  if (!wants_compaction(request.options)) {
    fail_input("compaction needs @max_error, @max_triangles or @flat_angle.");
  }
  constexpr int64_t most = std::numeric_limits<int32_t>::max();
  if (request.windows.empty() || std::min(request.width, request.height) < 2 ||
      std::max(request.width, request.height) > most) {
    fail_input("compaction needs a window of 2 to {} samples a side, not {} of {} x {}.", most,
               request.windows.size(), request.width, request.height);
  }
}

/// What is left of `max_error` for the algorithms, rounded down.
float tolerance_within(double max_error, const Rounding& rounding) {
  if (max_error < rounding.step) {
    fail_input(
        "@max_error {}: float32 positions are {:.3g} m apart this far from the mesh's origin. "
        "Allow at least {}, or make tiles, which each have an origin of their own.",
        max_error, rounding.step, rounding.step);
  }
  const double left =
      std::min<double>(max_error - rounding.allowance, std::numeric_limits<float>::max());
  const auto tolerance = static_cast<float>(left);
  return tolerance > left ? std::nextafter(tolerance, 0.0F) : std::abs(tolerance);
}

std::unique_ptr<BlockCompactor> make_compactor(const BackendOptions& resolved,
                                               const TerrainPtr& terrain, const BlockPlan& plan) {
  if constexpr (gpu::compiled_in) {
    // One GPU thread makes all of a patch's edits, which for a large patch or the local search
    // could outlast a display's watchdog.
    const mesh::Rules& rules = plan.rules();
    if (resolved.kind == BackendKind::cuda && rules.method != mesh::Method::local_search &&
        rules.patch_cells <= usual_patch_cells) {
      return make_cuda_compactor(resolved, terrain, plan);
    }
  }
  return make_cpu_compactor(resolved, terrain, plan);
}

/// Passes over all of a plan's blocks, with their progress and their time.
class CompactionPasses {
 public:
  CompactionPasses(const BackendOptions& resolved, const TerrainPtr& terrain, const BlockPlan& plan)
      : plan_(&plan), compactor_(make_compactor(resolved, terrain, plan)) {}

  void run(std::string_view stage, float tolerance, const Outputs& outputs,
           const BlockCompactor::Consume& consume) {
    mesh::Rules rules = plan_->rules();
    rules.tolerance = tolerance;
    const ProgressCallback& progress = plan_->request().progress;
    double done = 0;
    compactor_->run(rules, outputs, [&](const BlockMesh& mesh) {
      consume(mesh);
      generating_ += mesh.generate_seconds;
      compacting_ += mesh.compact_seconds;
      if (progress && !progress({stage, ++done / static_cast<double>(plan_->size())})) {
        throw Error(Error::Kind::cancelled, "Cancelled. No file was changed.");
      }
    });
  }

  /// Blocks overlap in time, so their seconds only say how to share out those of the clock.
  void report_seconds(CompactMesh& mesh) const {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started_;
    const double busy = generating_ + compacting_;
    mesh.generate_seconds = busy > 0 ? elapsed.count() * generating_ / busy : 0;
    mesh.compact_seconds = elapsed.count() - mesh.generate_seconds;
  }

 private:
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  const BlockPlan* plan_;
  std::unique_ptr<BlockCompactor> compactor_;
  double generating_ = 0;
  double compacting_ = 0;
};

}  // namespace

int64_t fewest_triangles(const CompactionRequest& request) {
  check_request(request);
  const int64_t fewest = 2 * BlockPlan(request, 0).patch_count();
  check_budget(request.options.max_triangles.value_or(fewest), fewest);
  return fewest;
}

CompactMesh compact(const TerrainPtr& terrain, const BackendOptions& resolved,
                    const CompactionRequest& request) {
  check_request(request);
  const CompactionOptions& options = request.options;
  const Rounding rounding = position_rounding(*terrain, request);
  float tolerance = tolerance_within(options.max_error.value_or(rounding.step), rounding);
  const BlockPlan plan(request, terrain->is_sphere() ? terrain->recipe.surface.radius : 0);
  CompactionPasses passes(resolved, terrain, plan);

  if (options.max_triangles) {
    tolerance = tolerance_for_budget(*options.max_triangles, tolerance, [&](float attempt) {
      Trial trial;
      passes.run("budget", attempt, {}, [&](const BlockMesh& mesh) {
        trial.triangles += static_cast<int64_t>(mesh.triangles.size());
        trial.error = std::max(trial.error, mesh.error);
      });
      return trial;
    });
  }

  Welder welder(plan);
  passes.run("mesh", tolerance, {.vertices = true, .colors = request.colors},
             [&](const BlockMesh& mesh) { welder.add(mesh); });
  CompactMesh result = std::move(welder).finish();
  result.error += rounding.allowance;
  passes.report_seconds(result);
  return result;
}

}  // namespace craton
