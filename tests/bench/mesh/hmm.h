// Runs the peer: the command-line program of github.com/fogleman/hmm.
#pragma once

#include <filesystem>

#include "tests/support/height_grid.h"

namespace craton::test {

struct Meshing {
  double triangles = 0;
  double seconds = 0;  ///< Of CPU time, from heights in memory to an indexed mesh.
};

/// hmm reads 16-bit images, so the grid's heights are whole numbers from 0 to this.
inline constexpr double hmm_top_level = 65535;

class Hmm {
 public:
  Hmm(const std::filesystem::path& program, const HeightGrid& grid);
  ~Hmm();
  Hmm(const Hmm&) = delete;
  Hmm& operator=(const Hmm&) = delete;

  /// The grid as a 16-bit PNG, which hmm reads.
  [[nodiscard]] const std::filesystem::path& image() const { return image_; }
  /// `share` is the tolerance as a share of `hmm_top_level`.
  [[nodiscard]] Meshing run(double share) const;

 private:
  std::filesystem::path program_;
  std::filesystem::path image_;
};

}  // namespace craton::test
