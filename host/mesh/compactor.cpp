#include "host/mesh/compactor.h"

#include <cmath>
#include <limits>

#include "host/base/error.h"
#include "host/base/stopwatch.h"
#include "host/mesh/kept_samples.h"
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

}  // namespace

ChannelSet vertex_channels(const CompactionRequest& request) {
  ChannelSet channels{Channel::vertices};
  if (request.colors) channels.add(Channel::color);
  return channels;
}

void report_progress(const CompactionRequest& request, std::string_view stage, double share) {
  if (request.progress && !request.progress({stage, share})) {
    throw Error(Error::Kind::cancelled, "Cancelled. No file was changed.");
  }
}

int64_t fewest_triangles(const CompactionRequest& request) {
  check_request(request);
  const int64_t fewest = 2 * BlockPlan(request, 0).patch_count();
  check_budget(request.options.max_triangles.value_or(fewest), fewest);
  return fewest;
}

CompactMesh compact(Sampler& sampler, const CompactionRequest& request) {
  check_request(request);
  const CompiledTerrain& terrain = sampler.terrain()->host();
  const CompactionOptions& options = request.options;
  const Rounding rounding = position_rounding(terrain, request);
  float tolerance = tolerance_within(options.max_error.value_or(rounding.step), rounding);
  const BlockPlan plan(request, terrain.shape_radius());
  const Stopwatch watch;
  BlockCompactor compactor(sampler, plan);
  const auto run_pass = [&](std::string_view stage, float within, ChannelSet channels,
                            const BlockCompactor::Consume& consume) {
    mesh::Rules rules = plan.rules();
    rules.tolerance = within;
    double done = 0;
    compactor.run(rules, channels, [&](const BlockMesh& mesh) {
      consume(mesh);
      report_progress(request, stage, ++done / static_cast<double>(plan.size()));
    });
  };

  if (options.max_triangles) {
    tolerance = tolerance_for_budget(*options.max_triangles, tolerance, [&](float attempt) {
      Trial trial;
      run_pass("budget", attempt, {}, [&](const BlockMesh& mesh) {
        trial.triangles += static_cast<int64_t>(mesh.triangles.size());
        trial.error = std::max(trial.error, mesh.error);
      });
      return trial;
    });
  }

  Welder welder(plan);
  const bool defers = compactor.meshes_beside_gpu();
  run_pass("mesh", tolerance, defers ? ChannelSet{} : vertex_channels(request),
           [&](const BlockMesh& mesh) { welder.add(mesh); });
  CompactMesh result = std::move(welder).finish();
  result.error += rounding.allowance;
  // Blocks overlap in time, so their own seconds only say how to divide the wall time.
  result.compact_seconds = watch.seconds() * (1 - compactor.generating_share());
  if (defers) evaluate_sites(sampler, request, result);
  result.generate_seconds = watch.seconds() - result.compact_seconds;
  return result;
}

}  // namespace craton
