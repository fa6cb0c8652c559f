#include "host/scatter/scatterer.h"

#include <algorithm>
#include <cmath>

#include "cuda/terrain/conditions.h"

namespace craton {
namespace {

/// Along each side of a patch.
constexpr int probe_side = 4;
constexpr int probes_per_patch = probe_side * probe_side;

/// Uniform from 0 to 1. Each `draw` from 0 to 2 gives another number.
float share_of(uint64_t dice, unsigned draw) {
  return static_cast<float>(dice >> (1 + 16 * draw) & 0xffffU) * 0x1p-16f;
}

Range span_of(std::span<const float> values) {
  const auto [low, high] = std::ranges::minmax(values);
  return {low, high};
}

/// Whether the rule's interval covers none of `values`, however its edges fray.
bool excludes(const RuleProgram& rule, const Interval& interval, const Range& values) {
  const double soft = (1 + most_ragged * std::abs(rule.ragged_amount)) / interval.scale;
  return interval.applies &&
         (values.max < interval.low - soft || values.min > interval.high + soft);
}

/// Drops the patches that a few probes show to be all sea, or far from the rule's heights or
/// climate. The ground between probes is taken to stray less than they lie apart.
std::vector<LevelCell> likely_patches(Device& device, const DeviceProgram& program,
                                      const ScatterRequest& request) {
  const Program& on_host = *program.on_host.program;
  const RuleProgram& rule =
      program.on_host.table<ScatterProgram>(on_host.scatters)[request.kind].rule;
  std::vector<Vec3<double>> points;
  for (const LevelCell& patch : request.patches) {
    for (int probe = 0; probe < probes_per_patch; ++probe) {
      const int row = probe / probe_side;
      points.push_back(request.grid.point(patch, (probe % probe_side + 0.5) / probe_side,
                                          (row + 0.5) / probe_side));
    }
  }
  const size_t count = points.size();
  const SampleBuffers made =
      enqueue_samples(device, program,
                      point_batch(std::move(points), 0, {Channel::temperature, Channel::rain}))
          .samples;
  const std::span heights = device.download(made.height, count);
  const std::span temperatures = device.download(made.temperature, count);
  const std::span rains = device.download(made.rain, count);
  device.wait();

  std::vector<LevelCell> likely;
  for (size_t i = 0; i < request.patches.size(); ++i) {
    const auto probed = [&](std::span<const float> values, double margin) {
      const Range range = span_of(values.subspan(i * probes_per_patch, probes_per_patch));
      const double slack = margin + (range.max - range.min) / 2;
      return Range{range.min - slack, range.max + slack};
    };
    const double metres = request.grid.side() / probe_side;
    const Range height = probed(heights, metres);
    const Range rain = probed(rains, 0);
    const double wetting =
        1.02 * power_of_two(static_cast<float>(metres * on_host.climate.lift_scale));
    const bool is_out = (height.max < on_host.sea_level && !rule.water.applies) ||
                        excludes(rule, rule.height, height) ||
                        excludes(rule, rule.relative_height, height) ||
                        excludes(rule, rule.temperature,
                                 probed(temperatures, 0.05 + metres * on_host.climate.lapse)) ||
                        excludes(rule, rule.rain, {rain.min / wetting, rain.max * wetting});
    if (!is_out) likely.push_back(request.patches[i]);
  }
  return likely;
}

std::span<const Candidate> find_candidates(Device& device, const ScatterRequest& request,
                                           std::span<const LevelCell> cells,
                                           double inverse_radius) {
  std::vector<ScatterPatch> patches;
  for (const LevelCell& cell : cells) request.grid.append_with_neighbours(cell, patches);
  const size_t count = cells.size() * ScatterPattern::count;
  const PlaceInstances stage{device.upload(std::span(&scatter_pattern(), 1)),
                             device.upload<ScatterPatch>(patches),
                             static_cast<int32_t>(cells.size()),
                             request.grid.spacing(),
                             inverse_radius,
                             device.allocate<Candidate>(count)};
  device.run(stage);
  const std::span<const Candidate> candidates = device.download(stage.candidates, count);
  device.wait();
  return candidates;
}

}  // namespace

void place_in_patches(Device& device, const DeviceTerrain& terrain, const ScatterRequest& request,
                      std::vector<PlacedInstance>& instances) {
  instances.clear();
  const CompiledTerrain& host = terrain.host();
  const Scatter& scatter = host.recipe.scatter[host.scatter[request.kind].entry];
  DeviceProgram program = terrain.program();
  program.area = {};
  program.is_exact = true;
  const std::vector<LevelCell> cells = likely_patches(device, program, request);
  if (cells.empty()) return;

  std::vector<Vec3<double>> points;
  std::vector<uint64_t> dice;
  points.reserve(cells.size() * ScatterPattern::count + 32);
  dice.reserve(points.capacity());
  for (const Candidate& candidate :
       find_candidates(device, request, cells, host.program.inverse_radius)) {
    if (candidate.dice == 0 || share_of(candidate.dice, 0) >= scatter.density ||
        (request.holds && !request.holds(candidate.point)))
      continue;
    points.push_back(candidate.point);
    dice.push_back(candidate.dice);
  }
  if (points.empty()) return;

  Batch batch = point_batch(std::move(points), 0, {Channel::cover});
  batch.scatter = static_cast<int32_t>(request.kind);
  if (request.with_ground_color) batch.channels.add(Channel::color);
  const SampleBuffers made = enqueue_samples(device, program, batch).samples;
  const std::span heights = device.download(made.height, dice.size());
  const std::span covers = device.download(made.cover, dice.size());
  const std::span colors = device.download(made.color, dice.size());
  device.wait();
  for (size_t i = 0; i < dice.size(); ++i) {
    if (share_of(dice[i], 0) >= covers[i]) continue;
    const double scale = scatter.scale * (1 + scatter.variation * (2 * share_of(dice[i], 2) - 1));
    instances.push_back({batch.points[i], heights[i], 360 * share_of(dice[i], 1),
                         static_cast<float>(scale), colors.empty() ? 0 : colors[i]});
  }
}

}  // namespace craton
