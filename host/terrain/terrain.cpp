#include "craton/terrain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cuda/terrain/color.h"
#include "host/base/error.h"
#include "host/compile/compile.h"
#include "host/drainage/drainage_field.h"
#include "host/levels/tile_list.h"
#include "host/terrain/maps.h"
#include "host/terrain/sampler.h"

namespace craton {
namespace {

Vec3<double> on_bare_shape(const CompiledTerrain& terrain, const Point& point) {
  if (!std::ranges::all_of(point, [](double x) { return std::abs(x) < 1e150; })) {
    fail_input("The point {}, {}, {} is not finite.", point[0], point[1], point[2]);
  }
  if (!terrain.is_sphere()) return {point[0], 0, point[2]};

  const Vec3<double> direction{point[0], point[1], point[2]};
  const double length = std::sqrt(dot(direction, direction));
  if (length < 1e-150) fail_input("The point 0, 0, 0 is the planet's centre, under no one place.");
  return direction * (terrain.program.radius / length);
}

void sort_by_tile(const CompiledTerrain& terrain, std::vector<Vec3<double>>& places,
                  std::vector<size_t>& order) {
  const drainage::Settings& settings = terrain.drainage->network()->settings();
  std::vector<uint64_t> tiles(places.size());
  const AreaProjection& area = terrain.program.area;
  for (size_t i = 0; i < places.size(); ++i) {
    tiles[i] = tile_order(settings.grid.lattice, settings.law.finest_level,
                          area.applies() ? point_on_planet(area, places[i]) : places[i]);
  }
  std::ranges::sort(order, {}, [&](size_t i) { return tiles[i]; });
  const std::vector<Vec3<double>> unsorted = places;
  for (size_t i = 0; i < places.size(); ++i) places[i] = unsorted[order[i]];
}

Sample read_sample(const Program& program, const Vec3<double>& point, const SampleBuffers& buffers,
                   size_t index) {
  const auto normal = per_axis<3>([&](int i) { return buffers.normal[i][index]; });
  const Site<float> site =
      site_at<float>(program, per_axis<3>([&](int i) { return Doubles<float>::all(point[i]); }));
  const auto color = reinterpret<std::array<uint8_t, 4>>(buffers.color[index]);
  Sample sample{buffers.height[index],
                {normal[0], normal[1], normal[2]},
                slope_degrees(normal, program.area.applies() ? Vec3<float>{0, 1, 0} : site.up),
                {color[0], color[1], color[2]},
                reinterpret<std::array<uint8_t, 4>>(buffers.splat[index]),
                buffers.biome[index]};
  for (const NumberChannel& number : number_channels) {
    if (number.buffer != nullptr) sample.*number.field = (buffers.*number.buffer)[index];
  }
  if (program.material_count > splat_materials) {
    sample.more_weights = reinterpret<std::array<uint8_t, 12>>(
        per_axis<3>([&](int i) { return buffers.more_splat[i][index]; }));
  }
  return sample;
}

}  // namespace

Terrain::Terrain(const Recipe& recipe) : compiled_(compile(recipe)) {}

const Recipe& Terrain::recipe() const {
  return compiled_->recipe;
}
const std::vector<std::string>& Terrain::materials() const {
  return compiled_->materials;
}
const std::vector<std::string>& Terrain::warnings() const {
  return compiled_->warnings;
}
const std::vector<std::string>& Terrain::marked_warnings() const {
  return compiled_->marked_warnings;
}

std::vector<Sample> Terrain::sample(std::span<const Point> points, double detail,
                                    const BackendOptions& backend) const {
  if (!(detail >= 0 && detail < 1e12)) fail_input("@detail {}: give 0 or more metres.", detail);
  std::vector<Vec3<double>> places;
  places.reserve(points.size());
  double distance = 0;
  for (const Point& point : points) {
    places.push_back(on_bare_shape(*compiled_, point));
    for (const double x : places.back().axis) distance = std::max(distance, std::abs(x));
  }
  check_reach(*compiled_, distance, detail);

  // In the order of their tiles, so that each tile is made once.
  std::vector<size_t> order(places.size());
  std::iota(order.begin(), order.end(), size_t{0});
  if (compiled_->drainage) sort_by_tile(*compiled_, places, order);

  Sampler sampler(for_job_size(backend, std::ssize(points)), compiled_);
  const size_t step = sampler.batch_samples();

  ChannelSet channels = map_channels;
  if (materials().size() > splat_materials) channels.add(Channel::more_splat);
  std::vector<Sample> samples(points.size());
  sampler.stream(
      (points.size() + step - 1) / step,
      [&](size_t index) {
        const auto rest = std::span(places).subspan(index * step);
        const auto part = rest.first(std::min(step, rest.size()));
        return point_batch({part.begin(), part.end()}, static_cast<float>(detail), channels);
      },
      [&](size_t index, const Batch& batch, const SampleBuffers& buffers) {
        const BatchShape shape = batch.shape();
        for (size_t i = 0; i < std::min(shape.entries(), points.size() - index * step); ++i) {
          samples[order[index * step + i]] =
              read_sample(compiled_->program, batch.points[i], buffers, i);
        }
      });
  return samples;
}

}  // namespace craton
