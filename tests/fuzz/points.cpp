#include <algorithm>
#include <cmath>

#include "host/base/decode.h"
#include "host/cli/points/point_reader.h"
#include "host/cli/shell/values.h"
#include "tests/fuzz/fuzz.h"

namespace craton::fuzz {
namespace {

void require_finite(std::span<const double> numbers) {
  require(std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); }),
          "each number is finite");
}

void read_points(std::string_view text, Shape shape) {
  cli::PointReader reader({.shape = shape});
  while (!text.empty()) {
    if (const auto point = reader.read(take_part(text, "\n"))) {
      require_finite(point->numbers);
      require_finite(point->position);
    }
  }
  reader.finish();
}

void read_as_flags(std::string_view text) {
  is_accepted([&] { require(cli::to_positive(text) > 0, "a positive number is above 0"); });
  is_accepted([&] { cli::to_integer(text, INT64_MIN, INT64_MAX); });
  is_accepted([&] { require_finite(cli::to_numbers(text, "X,Z[,HEADING,PITCH]")); });
  is_accepted([&] {
    const Range range = cli::to_range(text);
    require(range.min < range.max, "a range rises");
  });
  is_accepted([&] {
    const auto [width, height] = cli::to_size(text, 2);
    require(std::min(width, height) >= 2 && std::max(width, height) <= INT32_MAX, "a size fits");
  });
  is_accepted([&] {
    require(cli::one_of<int>({"gray", "terrain-rgb", "terrarium"})(text) < 3, "a choice is known");
  });
}

}  // namespace

void points(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  for (const Shape shape : {Shape::plane, Shape::sphere}) {
    is_accepted([&] { read_points(text, shape); });
  }
  read_as_flags(take_part(bytes, "\n"));
}

}  // namespace craton::fuzz
