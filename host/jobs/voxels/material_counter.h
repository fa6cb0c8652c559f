// Counts the voxels of each material.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace craton {

/// Counts runs of equal 8-voxel words at once, since most neighbouring voxels are the same.
class MaterialCounter {
 public:
  explicit MaterialCounter(size_t materials) : counts_(materials) {}

  void add(std::span<const uint8_t> voxels) {
    for (; voxels.size() >= sizeof(run_); voxels = voxels.subspan(sizeof(run_))) {
      uint64_t word = 0;
      std::memcpy(&word, voxels.data(), sizeof(word));
      if (word != run_) end_run();
      run_ = word;
      ++words_in_run_;
    }
    for (const uint8_t material : voxels) ++counts_[material];
  }

  const std::vector<int64_t>& counts() {
    end_run();
    return counts_;
  }

 private:
  void end_run() {
    for (uint32_t shift = 0; shift < 64; shift += 8) {
      counts_[run_ >> shift & 0xffU] += words_in_run_;
    }
    words_in_run_ = 0;
  }

  std::vector<int64_t> counts_;
  uint64_t run_ = 0;
  int64_t words_in_run_ = 0;
};

}  // namespace craton
