// A recipe's atmosphere in physical units, and its lookup tables for the shaders.
#pragma once

#include <optional>

#include "craton/recipe.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/gl/program.h"

namespace craton::viewer {

/// Lengths are in metres, and coefficients per metre at altitude 0. See shaders/air.glsl.
struct Air {
  double radius = 0;
  double top = 0;
  glm::dvec3 rayleigh_scattering{0};
  double rayleigh_height = 0;
  glm::dvec3 mie_scattering{0};
  double mie_extinction = 0;
  double mie_height = 0;
  double mie_anisotropy = 0;
  glm::dvec3 ozone_absorption{0};
  double ozone_altitude = 0;
  double ozone_half_width = 0;
  double ground_albedo = 0;

  bool operator==(const Air&) const = default;
};

/// Earth's air, squeezed or stretched to suit a planet so that its vertical optical depth, and so
/// its noon sky, stays the same. A plane, with `radius` 0, gets the sky of an Earth-sized planet.
Air make_air(const Atmosphere& atmosphere, double radius);

class AirTables {
 public:
  AirTables();

  /// Fills the tables, unless they hold this air already. It leaves another framebuffer bound.
  void update(const Air& air);
  /// Binds the tables and sets the uniforms of a program that includes "air_tables.glsl".
  void attach(const gl::Program& program) const;

 private:
  struct LookupTable {
    LookupTable(const char* shader, glm::ivec2 size);

    gl::ScreenPass pass;
    gl::Framebuffer texels;
  };

  std::optional<Air> air_;
  std::array<LookupTable, 3> tables_;  ///< Each needs the ones before it.
};

}  // namespace craton::viewer
