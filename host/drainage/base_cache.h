// Keeps solved bases on the disk. A fault here costs the time of a solve, and nothing else.
#pragma once

#include <filesystem>

#include "host/drainage/base_solver.h"

namespace craton::drainage {

/// The folder's files take no more than this. The least recently used go first.
inline constexpr uint64_t most_cache_bytes = uint64_t{1} << 30;

/// One base's file. Its name is a hash of all of the solver's input, so it cannot be stale.
class BaseCache {
 public:
  /// The folder is CRATON_CACHE, or else "craton" in the user's cache folder. "off" keeps nothing.
  explicit BaseCache(const BaseInput& input);

  /// Empty unless the file is there and whole.
  [[nodiscard]] std::vector<Node> read() const;
  void write(const std::vector<Node>& nodes) const;

 private:
  [[nodiscard]] uint64_t checksum(const std::vector<Node>& nodes) const;
  void trim_folder() const;

  size_t count_;
  uint64_t key_;
  std::filesystem::path path_;  ///< Empty if nothing is kept.
};

}  // namespace craton::drainage
