// Numbers a mesh's vertices in the order that they are written.
#pragma once

#include <numeric>
#include <span>
#include <unordered_map>

#include "host/jobs/bands.h"

namespace craton {

class VertexNumbers {
 public:
  struct Number {
    uint32_t index;
    bool is_new;  ///< Whether it still has to be written.
  };

  /// With `weld`, the windows are a whole cube, and a vertex on an edge is numbered only once.
  VertexNumbers(const Windows& windows, bool weld) : cells_(windows.width - 1), weld_(weld) {}

  /// Call it once for each vertex of each window.
  Number take(size_t window, int64_t column, int64_t row) {
    if (!weld_ || (column != 0 && row != 0 && column != cells_ && row != cells_)) {
      return {count_++, true};
    }
    const auto [entry, is_new] = on_edges_.try_emplace(cube_place(window, column, row), count_);
    count_ += is_new;
    return {entry->second, is_new};
  }

  /// Whether a row's vertices between its two ends may belong to another window too.
  [[nodiscard]] bool is_shared_row(int64_t row) const {
    return weld_ && (row == 0 || row == cells_);
  }

  /// The same as `take`, for vertices that no other window has.
  void take_own(std::span<uint32_t> indices) {
    std::iota(indices.begin(), indices.end(), uint32_t{count_});
    count_ += indices.size();
  }

 private:
  /// The sample's three whole coordinates on the cube, from 0 to `cells_`, as one number.
  [[nodiscard]] int64_t cube_place(size_t window, int64_t column, int64_t row) const {
    const CubeFace face = cube_face(static_cast<int>(window));
    int64_t place = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t centred = face.out[axis] * cells_ + face.right[axis] * (2 * column - cells_) +
                              face.down[axis] * (2 * row - cells_);
      place = place * (cells_ + 1) + (centred + cells_) / 2;
    }
    return place;
  }

  int64_t cells_;
  bool weld_;
  uint32_t count_ = 0;
  std::unordered_map<int64_t, uint32_t> on_edges_;
};

}  // namespace craton
