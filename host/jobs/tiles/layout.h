// Which tiles a folder holds, and what their files are called.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "craton/tiles.h"
#include "host/formats/file_format.h"
#include "host/lod/node_key.h"

namespace craton {

/// A grid has only level 0. `face` is the index of the tile's group.
using TileKey = lod::NodeKey;

/// A folder has one group of tiles, or one for each cube face, or one for each paint layer.
enum class TileGroups { one, faces, layers };

inline constexpr int deepest_tile_level = 24;
/// A tileset, with its tiles, has a folder to itself and spans this many levels.
inline constexpr int tileset_levels = 4;

/// A rectangle of tiles in one level of one group.
struct TileRange {
  TileKey first;
  int64_t columns = 1;
  int64_t rows = 1;

  [[nodiscard]] bool contains(const TileKey& key) const;
  bool operator==(const TileRange&) const = default;
};

/// Its size does not grow with the number of tiles. Paths are relative to the folder.
struct TileLayout {
  TileFormat format = TileFormat::png;
  TileGroups groups = TileGroups::one;
  bool unity_names = false;  ///< tile_X_Z, with Z counted from the south.
  std::vector<TileRange> ranges;

  [[nodiscard]] int64_t count() const;
  /// `number` is from 0 to `count() - 1`.
  [[nodiscard]] TileKey at(int64_t number) const;
  /// Whether the tile has its four children. Otherwise it has none.
  [[nodiscard]] bool is_split(const TileKey& key) const;
  /// With over four materials, the keys' `face` runs on through each further splat map.
  [[nodiscard]] int splat_map_of(const TileKey& key) const;
  /// Whether the tile is the root of a nested tileset.
  [[nodiscard]] bool starts_tileset(const TileKey& key) const;

  [[nodiscard]] std::filesystem::path path_of(const TileKey& key) const;
  [[nodiscard]] std::string_view index_name() const;

  /// Whether this is exactly the path of one of its tiles or indexes.
  [[nodiscard]] bool has_file(const std::filesystem::path& path) const;
  /// Whether this is exactly the folder of one of its nested tilesets.
  [[nodiscard]] bool has_folder(const std::filesystem::path& path) const;

  bool operator==(const TileLayout&) const = default;
};

}  // namespace craton
