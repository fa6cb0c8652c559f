#include "tests/viewer/light/reference_sky.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <glm/exponential.hpp>
#include <glm/geometric.hpp>

namespace craton::viewer {
namespace {

using glm::dvec3;
using std::numbers::pi;

struct Coefficients {
  dvec3 rayleigh;
  dvec3 mie;
  dvec3 extinction;
};

Coefficients coefficients_at(const Air& air, dvec3 point) {
  const double altitude = glm::length(point) - air.radius;
  const dvec3 rayleigh = air.rayleigh_scattering * std::exp(-altitude / air.rayleigh_height);
  const double haze = std::exp(-altitude / air.mie_height);
  const double ozone = 1 - std::abs(altitude - air.ozone_altitude) / air.ozone_half_width;
  return {rayleigh, air.mie_scattering * haze,
          rayleigh + air.mie_extinction * haze + air.ozone_absorption * std::max(ozone, 0.0)};
}

/// Per metre and steradian.
dvec3 scattering_toward(const Air& air, const Coefficients& here, double cosine) {
  const double g = air.mie_anisotropy;
  const double lobes = 1 + cosine * cosine;
  return here.rayleigh * (3 / (16 * pi) * lobes) +
         here.mie * (3 / (8 * pi) * (1 - g * g) / (2 + g * g) * lobes /
                     std::pow(1 + g * g - 2 * g * cosine, 1.5));
}

/// The part of a ray that lies in the air.
struct Passage {
  double start;
  double end;
  bool meets_ground;
};

Passage passage_of(const Air& air, dvec3 from, dvec3 direction) {
  const double closest = -glm::dot(from, direction);
  const double miss_squared = glm::dot(from, from) - closest * closest;
  const double half_chord = std::sqrt(std::pow(air.radius + air.top, 2) - miss_squared);
  const bool meets_ground = closest > 0 && miss_squared < air.radius * air.radius;
  return {std::max(closest - half_chord, 0.0),
          meets_ground ? closest - std::sqrt(air.radius * air.radius - miss_squared)
                       : closest + half_chord,
          meets_ground};
}

dvec3 transmittance_along(const Air& air, dvec3 from, dvec3 direction, int steps) {
  const Passage passage = passage_of(air, from, direction);
  const double step = (passage.end - passage.start) / steps;
  dvec3 depth(0);
  for (int i = 0; i < steps; ++i) {
    depth += step *
             coefficients_at(air, from + direction * (passage.start + (i + 0.5) * step)).extinction;
  }
  return glm::exp(-depth);
}

dvec3 sunlight(const Air& air, dvec3 point, dvec3 to_sun, int steps) {
  if (passage_of(air, point, to_sun).meets_ground) return dvec3(0);
  return transmittance_along(air, point, to_sun, steps);
}

/// Traces one colour. Collisions are found by Woodcock's method, against the densest air.
class PathTracer {
 public:
  PathTracer(const Air& air, int channel) : air_(air), channel_(channel) {}

  double trace(const SkyRay& ray) {
    dvec3 point(0, air_.radius + ray.altitude, 0);
    dvec3 direction = ray.direction;
    double weight = 1;
    double radiance = 0;
    for (int order = 1; order < 30; ++order) {
      const Passage passage = passage_of(air_, point, direction);
      const double t = next_collision(point, direction, passage);
      if (t >= passage.end && (!passage.meets_ground || order == 1)) break;
      point += direction * std::min(t, passage.end * (1 - 1e-6));
      const double sun = order == 1 ? 0 : sunlight(air_, point, ray.to_sun, 100)[channel_];

      if (t >= passage.end) {
        const dvec3 up = glm::normalize(point);
        weight *= air_.ground_albedo;
        radiance += weight * sun * std::max(glm::dot(up, ray.to_sun), 0.0) / pi;
        direction = glm::normalize(up + any_direction());
        continue;
      }
      const Coefficients here = coefficients_at(air_, point);
      const auto share_toward = [&](dvec3 way) {
        return scattering_toward(air_, here, glm::dot(direction, way))[channel_] /
               here.extinction[channel_];
      };
      radiance += weight * sun * share_toward(ray.to_sun);
      const dvec3 next = any_direction();
      weight *= 4 * pi * share_toward(next);
      direction = next;
    }
    return radiance;
  }

 private:
  double chance() { return std::uniform_real_distribution<double>()(random_); }

  dvec3 any_direction() {
    const double y = 2 * chance() - 1;
    const double angle = 2 * pi * chance();
    return {std::sqrt(1 - y * y) * std::cos(angle), y, std::sqrt(1 - y * y) * std::sin(angle)};
  }

  double next_collision(dvec3 from, dvec3 direction, const Passage& passage) {
    const double densest = coefficients_at(air_, {0, air_.radius, 0}).extinction[channel_];
    double t = passage.start;
    do {
      t -= std::log(1 - chance()) / densest;
    } while (t < passage.end &&
             chance() * densest > coefficients_at(air_, from + direction * t).extinction[channel_]);
    return t;
  }

  const Air& air_;
  int channel_;
  std::mt19937_64 random_{1};
};

}  // namespace

dvec3 reference_transmittance(const Air& air, const SkyRay& ray) {
  return transmittance_along(air, {0, air.radius + ray.altitude, 0}, ray.direction, 4000);
}

dvec3 reference_single_scattering(const Air& air, const SkyRay& ray) {
  constexpr int steps = 1000;
  const dvec3 eye(0, air.radius + ray.altitude, 0);
  const Passage passage = passage_of(air, eye, ray.direction);
  const double step = (passage.end - passage.start) / steps;
  dvec3 depth(0);
  dvec3 radiance(0);
  for (int i = 0; i < steps; ++i) {
    const dvec3 point = eye + ray.direction * (passage.start + (i + 0.5) * step);
    const Coefficients here = coefficients_at(air, point);
    radiance += step * glm::exp(-depth - here.extinction * (step / 2)) *
                sunlight(air, point, ray.to_sun, 300) *
                scattering_toward(air, here, glm::dot(ray.direction, ray.to_sun));
    depth += step * here.extinction;
  }
  return radiance;
}

dvec3 reference_multiple_scattering(const Air& air, const SkyRay& ray, int paths) {
  dvec3 sum(0);
  for (int channel = 0; channel < 3; ++channel) {
    PathTracer tracer(air, channel);
    for (int i = 0; i < paths; ++i) sum[channel] += tracer.trace(ray);
  }
  return sum / static_cast<double>(paths);
}

}  // namespace craton::viewer
