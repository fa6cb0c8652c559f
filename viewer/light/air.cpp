#include "viewer/light/air.h"

#include <algorithm>
#include <cmath>

#include "viewer/gl/texture_units.h"
#include "viewer/light/to_linear.h"

namespace craton::viewer {

Air make_air(const Atmosphere& atmosphere, double radius) {
  // Earth's figures are Bruneton's and Hillaire's, except ozone's red: theirs is for 680 nm, while
  // a screen's red lies nearer ozone's peak at 600 nm. With their value, twilight turns purple.
  constexpr double earth_radius = 6371e3;
  constexpr double earth_scale_height = 8e3;
  const glm::dvec3 earth_rayleigh(5.802e-6, 13.558e-6, 33.1e-6);
  const glm::dvec3 earth_ozone(2.0e-6, 1.881e-6, 0.085e-6);

  if (radius == 0) radius = earth_radius;
  // A small planet gets a relatively deeper atmosphere, or its hills would stick out into space.
  const double height = atmosphere.scale_height.value_or(
      std::min(earth_scale_height * std::pow(radius / earth_radius, 0.6), radius / 25));
  const double stretch = height / earth_scale_height;
  const double present = atmosphere.enabled ? 1 : 0;
  const glm::dvec3 tint(atmosphere.scattering[0], atmosphere.scattering[1],
                        atmosphere.scattering[2]);

  Air air;
  air.radius = radius;
  air.top = 10 * height;
  air.rayleigh_scattering = present * atmosphere.density * tint * earth_rayleigh / stretch;
  air.rayleigh_height = height;
  air.mie_height = 1200 * stretch;
  air.mie_extinction = present * atmosphere.haze / air.mie_height;
  air.mie_scattering = air.mie_extinction * glm::dvec3(to_linear(atmosphere.haze_color));
  air.mie_anisotropy = 0.76;
  air.ozone_absorption = present * atmosphere.ozone * earth_ozone / stretch;
  air.ozone_altitude = 25e3 * stretch;
  air.ozone_half_width = 15e3 * stretch;
  air.ground_albedo = 0.15;
  return air;
}

AirTables::LookupTable::LookupTable(const char* shader, glm::ivec2 size)
    : pass(shader), texels(size, {GL_RGBA32F}, gl::Depth::none) {
  pass.set("table_size", glm::vec2(size));
}

AirTables::AirTables()
    : tables_{{{"air_transmittance.frag", {256, 64}},
               {"air_multiple_scattering.frag", {48, 12}},
               {"air_sky_light.frag", {64, 12}}}} {}

void AirTables::update(const Air& air) {
  if (air_ == air) return;
  air_ = air;
  for (const LookupTable& table : tables_) {
    attach(table.pass);
    table.texels.bind();
    table.pass.draw();
  }
}

void AirTables::attach(const gl::Program& program) const {
  GLuint unit = gl::air_tables_unit;
  for (const LookupTable& table : tables_) glBindTextureUnit(unit++, table.texels.color());
  const Air& air = air_.value();
  program.set("air.radius", air.radius);
  program.set("air.top", air.top);
  program.set("air.rayleigh_scattering", glm::vec3(air.rayleigh_scattering));
  program.set("air.rayleigh_height", air.rayleigh_height);
  program.set("air.mie_scattering", glm::vec3(air.mie_scattering));
  program.set("air.mie_extinction", air.mie_extinction);
  program.set("air.mie_height", air.mie_height);
  program.set("air.mie_anisotropy", air.mie_anisotropy);
  program.set("air.ozone_absorption", glm::vec3(air.ozone_absorption));
  program.set("air.ozone_altitude", air.ozone_altitude);
  program.set("air.ozone_half_width", air.ozone_half_width);
  program.set("air.ground_albedo", air.ground_albedo);
}

}  // namespace craton::viewer
