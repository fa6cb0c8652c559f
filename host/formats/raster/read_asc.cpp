// Esri ASCII grids: lines of "key value", then the heights, north row first.
#include <algorithm>
#include <cmath>
#include <map>

#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

constexpr std::array<std::string_view, 10> asc_keys{
    "ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
    "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};

/// The file's words, decoded a piece at a time.
class AscWords {
 public:
  explicit AscWords(const InputFile& file) : file_(file) {}

  /// Empty at the end of the file. It lasts until the next call.
  std::string_view next() {
    std::string_view word = scan();
    for (; word.starts_with('#') && is_comment(word); word = scan()) skip_line();
    return word;
  }

  void skip_line() {
    while ((at_ = std::min(text_.find('\n', at_), text_.size())) == text_.size() &&
           !is_all_read()) {
      read_more();
    }
  }

  [[nodiscard]] int64_t line() const { return line_; }
  [[nodiscard]] bool commas_separate() const { return commas_separate_; }

  /// A comma may be a decimal comma, so commas separate words only if one follows the first key.
  void settle_separator() { commas_separate_ = text_.find(',', at_) == at_; }
  /// Two commas in `word`, the last one read, prove that they are separators too. Returns its first
  /// part in that case, and otherwise the whole word.
  std::string_view split_at_commas(std::string_view word) {
    if (std::ranges::count(word, ',') < 2) return word;
    commas_separate_ = true;
    at_ = static_cast<size_t>(std::to_address(word.begin()) - text_.data());
    return next();
  }

 private:
  std::string_view scan() {
    constexpr size_t longest_word = 1000;
    while (true) {
      for (; at_ < text_.size() && is_separator(text_[at_]); ++at_) line_ += text_[at_] == '\n';
      size_t end = at_;
      while (end < text_.size() && !is_separator(text_[end])) ++end;
      if (end < text_.size() || is_all_read() || end - at_ > longest_word) {
        const std::string_view word = std::string_view(text_).substr(at_, end - at_);
        at_ = end;
        // A comma before a space can only be a separator.
        return word.size() > 1 && word.back() == ',' ? word.substr(0, word.size() - 1) : word;
      }
      read_more();
    }
  }

  [[nodiscard]] bool is_separator(char c) const {
    return c == ' ' || c == '\n' || c == '\t' || c == ';' || c == '|' || c == '"' || c == '\x1a' ||
           (c == ',' && commas_separate_);
  }

  [[nodiscard]] bool is_all_read() const { return offset_ == file_.size(); }

  void read_more() {
    text_.erase(0, at_);
    at_ = 0;
    std::string piece(std::min<uint64_t>(file_.size() - offset_, 1 << 16), '\0');
    file_.read_at(offset_, std::as_writable_bytes(std::span(piece)));
    offset_ += piece.size();
    decoder_.decode(piece, text_);
    if (is_all_read()) decoder_.finish(text_);
  }

  const InputFile& file_;
  TextDecoder decoder_;
  std::string text_;
  uint64_t offset_ = 0;
  size_t at_ = 0;
  int64_t line_ = 1;
  bool commas_separate_ = true;
};

double asc_number(std::string_view word, int64_t line) {
  if (const auto number = parse_number(word)) return *number;
  if (word.empty()) fail_input("is truncated: it ends in its header, on line {}.", line);
  const bool comma = word.find(',') != std::string_view::npos;
  fail_input("line {}: {} is not a number.{}", line, in_quotes(word),
             comma ? " A comma may be a decimal comma or a separator: write decimal points, and "
                     "spaces between the numbers."
                   : "");
}

/// Skips any title lines, and returns the first key. A misspelt key is not taken for a title.
std::string_view skip_asc_titles(AscWords& words, std::vector<std::string>& warnings) {
  constexpr size_t most_titles = 16;
  std::string_view word = words.next();
  for (; !word.empty() && warnings.size() < most_titles; word = words.next()) {
    if (parse_number(word) || nearest_word(word, asc_keys)) break;
    warnings.push_back(fmt::format("line {} starts with {}, so it was taken for a heading.",
                                   words.line(), in_quotes(word)));
    words.skip_line();
  }
  return word;
}

class AscHeader {
 public:
  /// Returns the word after the header.
  std::string_view read(AscWords& words, std::vector<std::string>& warnings) {
    std::string_view word = skip_asc_titles(words, warnings);
    words.settle_separator();
    for (; !word.empty() && !parse_number(word); word = words.next()) {
      const std::string key = same_word(word, "nodata") ? "nodata_value" : lower_case(word);
      if (key[0] < 'a' && !values_.empty()) break;  // A misspelt height rather than a key.
      if (std::ranges::find(asc_keys, key) == asc_keys.end()) {
        fail_input("line {}: {} is no key of an Esri ASCII grid. {}", words.line(), in_quotes(word),
                   suggest_word(word, asc_keys));
      }
      const std::string_view value = words.next();
      if (!values_.emplace(key, asc_number(value, words.line())).second) {
        fail_input("line {}: {} is given twice.", words.line(), key);
      }
    }
    return words.split_at_commas(word);
  }

  [[nodiscard]] std::optional<double> find(const std::string& key,
                                           const std::string& other = "") const {
    auto found = values_.find(key);
    if (found == values_.end()) found = values_.find(other);
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] int64_t count(const std::string& key) const {
    const std::optional<double> value = find(key);
    if (!value) fail_input("has no {} line, so it is truncated or no Esri ASCII grid.", key);
    if (*value != std::floor(*value) || !(std::abs(*value) < 1e18)) {
      fail_input("has {} {}, which is no count of samples.", key, *value);
    }
    return static_cast<int64_t>(*value);
  }

 private:
  std::map<std::string, double> values_;
};

/// The projection that GIS tools save beside a grid, in lower case, or nothing. It leaves out the
/// part about heights, whose unit may differ from that of the cells.
std::string asc_projection(std::filesystem::path path) {
  for (const char* ending : {".prj", ".PRJ"}) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path.replace_extension(ending), ignored)) {
      std::string text = lower_case(trim(read_text_file(path, 1 << 20)));
      for (const char* word : {"vertcs[", "vert_cs[", "vertcrs["}) {
        text.resize(std::min(text.find(word), text.size()));
      }
      if (const size_t line = text.find("zunits"); line != std::string::npos) {
        text.erase(line, text.find('\n', line) - line);
      }
      return text;
    }
  }
  return {};
}

void find_asc_spacing(const AscHeader& header, const InputFile& file, SourceGrid& grid) {
  const auto across = header.find("dx", "cellsize");
  const auto down = header.find("dy", "cellsize");
  if (!across || !down) return;
  grid.spacing = {*across, *down};

  const double west = header.find("xllcorner", "xllcenter").value_or(0);
  const double south = header.find("yllcorner", "yllcenter").value_or(0);
  const int64_t rows_spanned = header.find("yllcenter") ? grid.height - 1 : grid.height;
  const double latitude = south + *down * static_cast<double>(rows_spanned) / 2;
  const std::string projection = asc_projection(file.path());
  const auto mentions = [&](const char* word) {
    return projection.find(word) != std::string::npos;
  };

  const bool in_degrees =
      projection.empty()
          ? (west != 0 || south != 0) && guess_degrees(grid, *across, west, latitude)
          : (mentions("[") ? mentions("geogc") && !mentions("projc") : mentions("geographic"));
  if (in_degrees) {
    grid.spacing = degrees_to_metres(*grid.spacing, latitude);
  } else if (mentions("foot") || mentions("feet")) {
    const double foot = mentions("foot_us") || mentions("survey") ? us_survey_foot : plain_foot;
    grid.spacing = {*across * foot, *down * foot};
    grid.warnings.emplace_back(heights_may_be_feet);
  }
}

}  // namespace

SourceGrid read_asc(const InputFile& file, const HeightmapSource& /*source*/) {
  AscWords words(file);
  AscHeader header;
  SourceGrid grid;
  std::string_view word = header.read(words, grid.warnings);
  const int64_t columns = header.count("ncols");
  grid.set_size(columns, header.count("nrows"));
  file.require_size(grid.width * grid.height);
  find_asc_spacing(header, file, grid);

  const auto nodata = static_cast<float>(header.find("nodata_value").value_or(-9999));
  for (int64_t row = 0; row < grid.height; ++row) {
    for (float& sample : grid.add_rows(1)) {
      if (word.empty()) {
        fail_input("is truncated: it ends in row {} of {}.", row + 1, grid.height);
      }
      sample = static_cast<float>(asc_number(word, words.line()));
      if (sample == nodata) sample = void_sample;
      word = words.next();
    }
  }
  if (!word.empty()) {
    fail_input("line {}: {} follows the {} x {} heights that ncols and nrows promise.{}",
               words.line(), in_quotes(word), grid.width, grid.height,
               words.commas_separate() ? " If they have decimal commas, write points (1.5)." : "");
  }
  return grid;
}

}  // namespace craton
