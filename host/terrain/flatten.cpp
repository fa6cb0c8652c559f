// Lays an area of a planet flat.
#include <cmath>
#include <numbers>

#include "craton/terrain.h"
#include "host/base/error.h"
#include "host/compile/compiled_terrain.h"

namespace craton {
namespace {

void check_area(const CompiledTerrain& terrain, const Area& area) {
  refuse_option_if(!terrain.is_sphere(), "@area lays part of a planet flat, and this is a plane");
  const auto [latitude, longitude] = area.centre;
  if (!(std::abs(latitude) <= 90 && std::abs(longitude) <= 360)) {
    fail_input("@area {},{} needs a latitude from -90 to 90, then a longitude from -360 to 360.",
               latitude, longitude);
  }
  const double widest = terrain.program.radius * std::numbers::pi / std::numbers::sqrt2;
  if (!(area.radius > 0 && area.radius <= widest)) {
    fail_input(
        "@area has a radius of {} m. Give more than 0 and at most {:.6g} m, at which the square's "
        "corners meet on the far side of the planet.",
        area.radius, widest * (1 - 1e-5));
  }
}

AreaProjection projection_of(const Program& planet, const Area& area) {
  const auto [latitude, longitude] = area.centre;
  const auto toward = [](double north, double east) {
    const Point unit = direction_at(north, east);
    return Vec3<double>{unit[0], unit[1], unit[2]};
  };
  return {planet.radius, planet.inverse_radius, toward(latitude, longitude),
          toward(0, longitude + 90), toward(latitude - 90, longitude)};
}

}  // namespace

Terrain Terrain::flattened(const Area& area) const {
  check_area(*compiled_, area);
  auto flat = std::make_shared<CompiledTerrain>(*compiled_);
  flat->area = area;
  flat->program.area = projection_of(flat->program, area);
  flat->extent = {-area.radius, -area.radius, 2 * area.radius, 2 * area.radius};
  Terrain result = *this;
  result.compiled_ = std::move(flat);
  return result;
}

const std::optional<Area>& Terrain::area() const {
  return compiled_->area;
}

}  // namespace craton
