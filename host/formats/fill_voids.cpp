// Laplace's equation over the voids, solved from coarse to fine: each level starts from the one
// at half its resolution, so a few sweeps are enough however wide a hole is.
#include "host/formats/fill_voids.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace craton {
namespace {

constexpr int void_sweeps = 12;

/// The mean of the known samples in each 2 x 2 square, or NaN if there are none.
std::vector<float> halve_known(std::span<const float> samples, int64_t width, int64_t height) {
  std::vector<float> half;
  half.reserve((width + 1) / 2 * ((height + 1) / 2));
  for (int64_t top = 0; top < height; top += 2) {
    for (int64_t left = 0; left < width; left += 2) {
      double sum = 0;
      int known = 0;
      for (int64_t row = top; row < std::min(top + 2, height); ++row) {
        for (int64_t column = left; column < std::min(left + 2, width); ++column) {
          const float sample = samples[row * width + column];
          if (std::isnan(sample)) continue;
          sum += sample;
          ++known;
        }
      }
      half.push_back(known > 0 ? static_cast<float>(sum / known) : NAN);
    }
  }
  return half;
}

}  // namespace

void fill_voids(std::span<float> samples, int64_t width, int64_t height) {
  struct Run {
    int64_t row, begin, end;
  };
  std::vector<Run> voids;
  for (int64_t row = 0; row < height; ++row) {
    for (int64_t column = 0; column < width; ++column) {
      if (!std::isnan(samples[row * width + column])) continue;
      if (voids.empty() || voids.back().row != row || voids.back().end != column) {
        voids.push_back({row, column, column});
      }
      ++voids.back().end;
    }
  }
  if (voids.empty() || samples.size() == 1) return;

  const auto set_voids = [&](const auto& value_at) {
    for (const auto [row, begin, end] : voids) {
      for (int64_t column = begin; column < end; ++column) {
        samples[row * width + column] = value_at(row, column);
      }
    }
  };
  const int64_t half_width = (width + 1) / 2;
  std::vector<float> half = halve_known(samples, width, height);
  fill_voids(half, half_width, (height + 1) / 2);
  set_voids([&](int64_t row, int64_t column) { return half[row / 2 * half_width + column / 2]; });

  const auto at = [&](int64_t row, int64_t column) -> double {
    return samples[std::clamp<int64_t>(row, 0, height - 1) * width +
                   std::clamp<int64_t>(column, 0, width - 1)];
  };
  for (int sweep = 0; sweep < void_sweeps; ++sweep) {
    set_voids([&](int64_t row, int64_t column) {
      return static_cast<float>(
          (at(row - 1, column) + at(row + 1, column) + at(row, column - 1) + at(row, column + 1)) /
          4);
    });
  }
}

}  // namespace craton
