#include "host/jobs/tiles/layout.h"

#include <algorithm>
#include <charconv>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/jobs/bands.h"

namespace craton {
namespace {

/// Unity counts rows from the south. Doing so twice gives the same row again.
int64_t row_in_name(const TileLayout& layout, int64_t row) {
  return layout.unity_names ? layout.ranges.front().rows - 1 - row : row;
}

std::string tile_stem(const TileLayout& layout, const TileKey& key) {
  std::string stem = "tile";
  if (layout.groups == TileGroups::faces)
    stem += fmt::format("_{}", cube_face_names.at(key.face % cube_face_count));
  if (layout.splat_map_of(key) > 0) stem += fmt::format("_{}", layout.splat_map_of(key));
  if (layout.groups == TileGroups::layers) stem += fmt::format("_layer{}", key.face);
  if (layout.format == TileFormat::pyramid) stem += fmt::format("_l{}", key.level);
  const int64_t row = row_in_name(layout, key.row);
  return stem + (layout.unity_names ? fmt::format("_{}_{}", key.column, row)
                                    : fmt::format("_x{}_y{}", key.column, row));
}

/// The number in "x12" or "12", or -1.
int64_t number_in(std::string_view word) {
  if (word.starts_with('x') || word.starts_with('y')) word.remove_prefix(1);
  int32_t number = -1;
  std::from_chars(std::to_address(word.begin()), std::to_address(word.end()), number);
  return number;
}

/// Parses a column and a row from the path's file name. True if `fits` accepts any tile there.
template <class Fits>
bool names_a_tile(const TileLayout& layout, const std::filesystem::path& path, const Fits& fits) {
  const std::string stem = path.stem();
  const std::vector<std::string_view> words = split(stem, '_');
  if (words.size() < 3) return false;
  const int64_t column = number_in(words[words.size() - 2]);
  const int64_t row = row_in_name(layout, number_in(words.back()));
  return std::ranges::any_of(layout.ranges, [&](const TileRange& range) {
    const TileKey key{range.first.face, range.first.level, column, row};
    return range.contains(key) && fits(key);
  });
}

}  // namespace

bool TileRange::contains(const TileKey& key) const {
  return key.face == first.face && key.level == first.level && key.column >= first.column &&
         key.column < first.column + columns && key.row >= first.row && key.row < first.row + rows;
}

int64_t TileLayout::count() const {
  int64_t sum = 0;
  for (const TileRange& range : ranges) sum += range.columns * range.rows;
  return sum;
}

TileKey TileLayout::at(int64_t number) const {
  for (const auto& [first, columns, rows] : ranges) {
    if (number >= 0 && number < columns * rows) {
      return {first.face, first.level, first.column + number % columns,
              first.row + number / columns};
    }
    number -= columns * rows;
  }
  fail_input("A tile was asked for that this job does not have.");
}

int TileLayout::splat_map_of(const TileKey& key) const {
  if (groups == TileGroups::layers) return 0;
  return groups == TileGroups::faces ? key.face / cube_face_count : key.face;
}

bool TileLayout::is_split(const TileKey& key) const {
  return std::ranges::any_of(ranges,
                             [&](const TileRange& range) { return range.contains(key.child(0)); });
}

bool TileLayout::starts_tileset(const TileKey& key) const {
  return key.level > 0 && key.level % tileset_levels == 0 && is_split(key);
}

std::filesystem::path TileLayout::path_of(const TileKey& key) const {
  std::filesystem::path path = tile_stem(*this, key).append(format_of(format)->ending);
  for (TileKey above = key; above.level > 0; above = above.parent()) {
    if (starts_tileset(above)) path = tile_stem(*this, above) / path;
  }
  return path;
}

std::string_view TileLayout::index_name() const {
  return format == TileFormat::pyramid ? "tileset.json" : "manifest.json";
}

bool TileLayout::has_file(const std::filesystem::path& path) const {
  if (path.filename() == index_name()) {
    return !path.has_parent_path() || has_folder(path.parent_path());
  }
  return names_a_tile(*this, path, [&](const TileKey& key) { return path_of(key) == path; });
}

bool TileLayout::has_folder(const std::filesystem::path& path) const {
  return names_a_tile(*this, path, [&](const TileKey& key) {
    return starts_tileset(key) && path_of(key).parent_path() == path;
  });
}

}  // namespace craton
