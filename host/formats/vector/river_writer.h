// What a format of river lines is given.
#pragma once

#include <memory>

#include "craton/rivers.h"
#include "host/base/sink.h"

namespace craton {

struct RiverLayout {
  double radius = 0;         ///< 0 for a plane.
  double detail = 0;         ///< The footprint, in metres.
  double spacing = 0;        ///< About how many metres apart a line's points are.
  std::optional<Area> area;  ///< Set if the plane is part of a planet of radius `planet_radius`.
  double planet_radius = 0;
};

class RiverWriter {
 public:
  virtual ~RiverWriter() = default;

  virtual void write_reach(const Reach& reach) = 0;
  virtual void finish() = 0;
};

}  // namespace craton
