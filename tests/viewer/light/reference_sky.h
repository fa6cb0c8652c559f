// The sky in double precision and by brute force: no tables, and nothing shared with the shaders.
#pragma once

#include "viewer/light/air.h"

namespace craton::viewer {

/// The eye stands on the +Y axis. Sunlight has an illuminance of 1.
struct SkyRay {
  double altitude = 0;
  glm::dvec3 direction{0, 1, 0};
  glm::dvec3 to_sun{0, 1, 0};
};

/// Each follows the ray to the ground or to space, and counts only the light of the air.
glm::dvec3 reference_transmittance(const Air& air, const SkyRay& ray);
glm::dvec3 reference_single_scattering(const Air& air, const SkyRay& ray);
/// All orders after the first, by Monte Carlo path tracing.
glm::dvec3 reference_multiple_scattering(const Air& air, const SkyRay& ray, int paths);

}  // namespace craton::viewer
