// The tiles that a batch of samples may read: a hash table with linear probing, built on the host.
#pragma once

#include "cuda/levels/lattice.h"

namespace craton {

struct LevelTileEntry {
  uint64_t key;  ///< `LevelTileKey::packed`, or 0 for an empty entry.
  const std::byte* data;
};

struct LevelTileTable {
  const LevelTileEntry* entries;
  uint32_t mask;  ///< One less than the number of entries, a power of two. Some are empty.

  /// The entry that holds the key, or else the empty one where it belongs.
  [[nodiscard]] CRATON_FN uint32_t probe(uint64_t key) const {
    auto index = static_cast<uint32_t>(key * 0x9e3779b97f4a7c15U >> 40U) & mask;
    while (entries[index].key != key && entries[index].key != 0) index = (index + 1) & mask;
    return index;
  }

  /// Null if the tile is not in the table.
  [[nodiscard]] CRATON_FN const std::byte* find(const LevelTileKey& key) const {
    return entries[probe(key.packed())].data;
  }
};

}  // namespace craton
