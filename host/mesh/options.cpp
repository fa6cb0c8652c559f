// Which options of compaction make sense.
#include <cmath>

#include "cuda/mesh/compact/patch.h"
#include "host/base/error.h"
#include "host/mesh/compactor.h"

namespace craton {
namespace {

void check_combination(const CompactionOptions& options) {
  const int methods = static_cast<int>(options.max_error.has_value()) +
                      static_cast<int>(options.max_triangles.has_value()) +
                      static_cast<int>(options.flat_angle.has_value());
  if (methods > 1) {
    fail_input("@max_error, @max_triangles and @flat_angle are three ways to compact: give one.");
  }
  if (options.effort && !options.max_error && !options.max_triangles) {
    fail_input("@effort needs @max_error or @max_triangles.");
  }
  if (options.core_spacing && !options.flat_angle) fail_input("@core_spacing needs @flat_angle.");
}

}  // namespace

bool wants_compaction(const CompactionOptions& options) {
  check_combination(options);
  if (options.max_error && !(std::isfinite(*options.max_error) && *options.max_error >= 0)) {
    fail_input("@max_error {}: give a distance in metres, 0 or more.", *options.max_error);
  }
  if (options.max_triangles && *options.max_triangles < 1) {
    fail_input("@max_triangles {}: give a count above 0.", *options.max_triangles);
  }
  if (options.flat_angle && !(*options.flat_angle >= 0 && *options.flat_angle <= 180)) {
    fail_input("@flat_angle {}: give an angle from 0 to 180 degrees.", *options.flat_angle);
  }
  if (options.core_spacing &&
      (*options.core_spacing < 1 || *options.core_spacing > mesh::max_patch_cells)) {
    fail_input("@core_spacing {}: give from 1 to {} samples.", *options.core_spacing,
               mesh::max_patch_cells);
  }
  return options.max_error || options.max_triangles || options.flat_angle;
}

}  // namespace craton
