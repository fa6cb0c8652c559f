// Windows of a grid, streamed from a backend a few whole rows at a time.
#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "host/jobs/job.h"

namespace craton {

/// The cube faces' suffixes in file names.
inline constexpr std::array<const char*, cube_face_count> cube_face_names{"px", "nx", "py",
                                                                          "ny", "pz", "nz"};

/// Equal-sized windows onto grids: one for a plane or a tile, and six for a whole cube.
struct Windows {
  std::vector<GridRect> rects;
  int64_t width = 0;  ///< Of each, in samples.
  int64_t height = 0;

  [[nodiscard]] int64_t samples() const {
    return static_cast<int64_t>(rects.size()) * width * height;
  }
  [[nodiscard]] bool is_whole_cube() const { return rects.size() == cube_face_count; }
};

/// The same rows of one or more consecutive windows.
struct Band {
  size_t first_window = 0;
  int64_t first_row = 0;  ///< Counted from the window's own first row.
  BatchShape shape;
  SampleBuffers samples;
};

struct BandOrder {
  int abreast = 1;  ///< How many windows a band spans.
  bool last_rows_first = false;
};

/// Returns the lowest and highest sample, and advances the job by each sample. How many rows a band
/// has depends on the backend, so it must not show in a file. The time inside `consume` counts
/// under `consume_name`, and the time waiting for samples under "generate".
Range stream_bands(Job& job, const Windows& windows, ChannelSet channels, BandOrder order,
                   std::string_view consume_name, const std::function<void(const Band&)>& consume);

/// The identity of `joined`.
inline constexpr Range empty_range{INFINITY, -INFINITY};

inline Range joined(const Range& a, const Range& b) {
  return {std::fmin(a.min, b.min), std::fmax(a.max, b.max)};
}

}  // namespace craton
