#include "craton/terrain.h"
#include "cuda/math/trigonometry.h"

namespace craton {

Point direction_at(double latitude, double longitude) {
  const SineCosine north = sine_cosine(latitude);
  const SineCosine east = sine_cosine(longitude);
  return {north.cosine * east.sine + 0.0, north.sine, north.cosine * east.cosine + 0.0};
}

}  // namespace craton
