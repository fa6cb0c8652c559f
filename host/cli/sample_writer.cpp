#include "host/cli/sample_writer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "host/base/words.h"
#include "host/cli/json.h"

namespace craton::cli {
namespace {

/// The shortest digits that read back as the same value, and a comma.
template <class Number>
void append_cell(std::string& text, Number number) {
  std::array<char, 32> digits{};
  char* const end = &digits.back();
  // Left to choose, to_chars would write 100000 as 1e+05.
  const bool is_whole = std::abs(number) < 1e15 && number == std::floor(number);
  char* const stop = is_whole ? std::to_chars(digits.data(), end, static_cast<int64_t>(number)).ptr
                              : std::to_chars(digits.data(), end, number).ptr;
  *stop = ',';
  text.append(digits.data(), static_cast<size_t>(stop + 1 - digits.data()));
}

}  // namespace

SampleWriter::SampleWriter(const Terrain& terrain, std::span<const std::string_view> input_columns,
                           std::span<const Map> channels, bool as_json)
    : as_json_(as_json), input_columns_(input_columns), materials_(terrain.materials()) {
  for (const Biome& biome : terrain.recipe().biomes) biome_cells_.push_back(text_cell(biome.name));
  const std::optional<Drainage>& drainage = terrain.recipe().drainage;
  if (drainage && drainage->enabled) numbers_ = {Map::flow, Map::water, Map::sediment};
  const std::optional<Climate>& climate = terrain.recipe().climate;
  if (climate && climate->enabled) numbers_.insert(numbers_.end(), {Map::temperature, Map::rain});
  for (const Map map : channels) {
    const bool is_new = std::ranges::count(numbers_, map) == 0;
    if (is_new && number_channel(map).field != nullptr) numbers_.push_back(map);
  }
}

std::string SampleWriter::text_cell(std::string_view text) const {
  return as_json_ ? json_string(text) : csv_text(text);
}

std::string SampleWriter::header() const {
  std::vector<std::string> names(input_columns_.begin(), input_columns_.end());
  names.insert(names.end(),
               {"height", "normal_x", "normal_y", "normal_z", "slope", "red", "green", "blue"});
  for (const std::string& material : materials_) names.push_back("weight_" + material);
  if (!biome_cells_.empty()) names.emplace_back("biome");
  for (const Map map : numbers_) names.emplace_back(map_names.at(static_cast<size_t>(map)));
  std::string cells;
  for (const std::string& name : names) cells += (cells.empty() ? "" : ",") + text_cell(name);
  return as_json_ ? fmt::format("{{\"columns\":[{}],\"rows\":[\n", cells) : cells + "\n";
}

std::string SampleWriter::rows(std::span<const InputPoint> points,
                               std::span<const Sample> samples) {
  std::string text;
  for (size_t row = 0; row < points.size(); ++row, ++count_) {
    const Sample& sample = samples[row];
    if (as_json_) text += count_ == 0 ? " [" : ",[";
    for (size_t i = 0; i < input_columns_.size(); ++i) append_cell(text, points[row].numbers[i]);
    append_cell(text, sample.height);
    for (const float part : sample.normal) append_cell(text, part);
    append_cell(text, sample.slope);
    for (const int part : sample.color) append_cell(text, part);
    for (size_t i = 0; i < materials_.size(); ++i)
      append_cell(text, int{sample.material_weight(i)});
    if (!biome_cells_.empty()) text += biome_cells_.at(sample.biome) + ',';
    for (const Map map : numbers_) append_cell(text, sample.*number_channel(map).field);
    text.pop_back();
    text += as_json_ ? "]\n" : "\n";
  }
  return text;
}

std::string SampleWriter::footer(std::string_view backend, const std::optional<Area>& area) const {
  if (!as_json_) return "";
  const std::string area_key =
      area ? fmt::format(",\"area\":[{},{},{}]", area->centre[0], area->centre[1], area->radius)
           : "";
  return fmt::format("],\"samples\":{},\"backend\":{}{}}}\n", count_, json_string(backend),
                     area_key);
}

}  // namespace craton::cli
