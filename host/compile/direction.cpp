#include <cmath>

#include "craton/terrain.h"
#include "cuda/math/trigonometry.h"

namespace craton {

Point direction_at(double latitude, double longitude) {
  // fmod is exact, and `sine_cosine` loses precision for angles of very many turns.
  const SineCosine north = sine_cosine(std::fmod(latitude, 360));
  const SineCosine east = sine_cosine(std::fmod(longitude, 360));
  return {north.cosine * east.sine + 0.0, north.sine, north.cosine * east.cosine + 0.0};
}

}  // namespace craton
