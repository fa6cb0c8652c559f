// The text that `craton sample` prints: CSV, or the same table as one JSON object.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "craton/terrain.h"
#include "host/cli/points/point_reader.h"
#include "host/terrain/maps.h"

namespace craton::cli {

/// Each function returns the next piece of the text, so that it can be printed as it is made.
class SampleWriter {
 public:
  /// `channels` get columns besides the usual ones.
  SampleWriter(const Terrain& terrain, std::span<const std::string_view> input_columns,
               std::span<const Map> channels, bool as_json);

  [[nodiscard]] std::string header() const;
  std::string rows(std::span<const InputPoint> points, std::span<const Sample> samples);
  [[nodiscard]] std::string footer(std::string_view backend, const std::optional<Area>& area) const;

  [[nodiscard]] int64_t count() const { return count_; }

 private:
  [[nodiscard]] std::string text_cell(std::string_view text) const;

  bool as_json_;
  std::span<const std::string_view> input_columns_;
  std::vector<std::string> materials_;
  std::vector<std::string> biome_cells_;
  std::vector<Map> numbers_;  ///< The channels of the last columns.
  int64_t count_ = 0;
};

}  // namespace craton::cli
