#include "host/cli/points/point_reader.h"

#include <algorithm>
#include <cmath>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/cli/points/cells.h"

namespace craton::cli {
namespace {

using Columns = std::span<const std::string_view>;

constexpr std::array<std::string_view, 2> plane_columns{"x", "z"};
constexpr std::array<std::string_view, 2> map_columns{"x", "y"};
constexpr std::array<std::string_view, 2> angle_columns{"lat", "lon"};
constexpr std::array<std::string_view, 3> space_columns{"x", "y", "z"};
constexpr size_t max_titles = 16;

/// "Latitude (deg)" is "lat", and "X_m" is "x".
std::string column_name(std::string_view cell) {
  std::string name = lower_case(trim(cell.substr(0, cell.find_first_of("(["))));
  for (const std::string_view unit : {"_m", "_deg"}) {
    if (name.ends_with(unit)) name.resize(name.size() - unit.size());
  }
  if (name == "latitude") return "lat";
  return name == "longitude" || name == "long" || name == "lng" ? "lon" : name;
}

std::optional<std::array<size_t, 3>> find_columns(const std::vector<std::string>& names,
                                                  Columns wanted) {
  std::array<size_t, 3> places{};
  for (size_t i = 0; i < wanted.size(); ++i) {
    places[i] = static_cast<size_t>(std::ranges::find(names, wanted[i]) - names.begin());
    if (places[i] == names.size()) return std::nullopt;
  }
  return places;
}

}  // namespace

std::string_view point_form(Shape shape) {
  return shape == Shape::plane ? "x,z" : "lat,lon or x,y,z";
}

PointReader::PointReader(const Surface& surface)
    : shape_(surface.shape),
      radius_(surface.radius),
      columns_(shape_ == Shape::plane ? plane_columns : angle_columns) {}

std::optional<InputPoint> PointReader::read(std::string_view line) {
  ++line_;
  const std::string_view content = trim(line);
  if (is_comment(content)) {
    if (width_ == 0) take_comment(content.substr(1));
    return std::nullopt;
  }
  const bool follows_header = !header_.empty() && header_separator_ != ' ' &&
                              line.find(header_separator_) != std::string_view::npos;
  const char separator = follows_header ? header_separator_ : guess_separator(line);
  split_cells(line, separator, cells_);
  // With no header to line up with, tabs may indent and align.
  if (separator == '\t' && header_.empty()) std::erase(cells_, "");
  if (cells_.empty() || content == header_) return std::nullopt;
  if (!has_rows_) {
    if (take_header(content, separator) || (width_ == 0 && take_title(content)))
      return std::nullopt;
    if (width_ == 0) take_first_row(content);
    has_rows_ = true;
    if (header_.empty() && columns_.size() == 3) warn_if_not_direction(content);
  }
  return to_point(content);
}

void PointReader::finish() const {
  if (width_ == 0 && !first_title_.empty()) {
    fail_input("{} and no point follows. Write {} on each line.", first_title_, point_form(shape_));
  }
}

/// NumPy writes its header as a comment, and to miss "# lon lat" would swap the two.
void PointReader::take_comment(std::string_view text) {
  split_cells(text, guess_separator(text), cells_);
  const auto is_coordinate = [](std::string_view cell) {
    const std::string name = column_name(cell);
    return std::ranges::count(space_columns, name) + std::ranges::count(angle_columns, name) > 0;
  };
  if (std::ranges::all_of(cells_, is_coordinate)) take_header(text, guess_separator(text));
}

bool PointReader::take_header(std::string_view line, char separator) {
  std::vector<std::string> names(cells_.size());
  std::ranges::transform(cells_, names.begin(), column_name);
  const auto take = [&](Columns wanted, Columns columns) {
    const auto places = find_columns(names, wanted);
    if (!places) return false;
    places_ = *places;
    columns_ = columns;
    width_ = cells_.size();
    header_ = line;
    header_separator_ = separator;
    return true;
  };
  if (shape_ == Shape::sphere) {
    if (take(angle_columns, angle_columns) || take(space_columns, space_columns)) return true;
  } else if (take(plane_columns, plane_columns)) {
    return true;
  } else if (take(map_columns, plane_columns)) {
    warnings_.emplace_back(
        "standard input has no z, so y was read as z, which grows to the south. If it is a "
        "northing, as in a GIS, negate it.");
    return true;
  }
  for (const Columns other :
       {Columns(plane_columns), Columns(map_columns), Columns(angle_columns)}) {
    if (!find_columns(names, other)) continue;
    fail(fmt::format("the header names {} and {}, but this terrain is a {}. Give it {}.", other[0],
                     other[1], shape_ == Shape::plane ? "plane" : "sphere", point_form(shape_)));
  }
  return false;
}

bool PointReader::take_title(std::string_view line) {
  if (line.starts_with("sep=")) return true;  // A spreadsheet's note of its separator.
  const auto starts_like_number = [](std::string_view cell) {
    return parse_number(cell) ||
           cell.substr(0, 2).find_first_of("0123456789") != std::string_view::npos;
  };
  // "Survey of 2024" is a title, but "abc,5" is a bad point.
  const auto numbers = static_cast<size_t>(std::ranges::count_if(cells_, starts_like_number));
  if (starts_like_number(cells_.front()) || 2 * numbers >= cells_.size()) return false;

  const std::string remark =
      fmt::format("standard input, line {}: {} is not a point", line_, in_quotes(line));
  if (first_title_.empty()) first_title_ = remark + ",";
  warnings_.push_back(remark + ", so it was taken for a heading.");
  if (warnings_.size() > max_titles) finish();
  return true;
}

void PointReader::take_first_row(std::string_view line) {
  if (shape_ == Shape::sphere && cells_.size() == 3) columns_ = space_columns;
  width_ = columns_.size();
  if (cells_.size() != width_) {
    fail_row(line, fmt::format("has {} value{}, but a point here is {}", cells_.size(),
                               cells_.size() == 1 ? "" : "s", point_form(shape_)));
  }
}

/// Three numbers may also be two angles and an altitude, or two with a decimal comma.
void PointReader::warn_if_not_direction(std::string_view line) {
  const auto [x, y, z] = to_point(line).numbers;
  const auto is_about = [length = std::hypot(x, y, z)](double usual) {
    return length > usual / 2 && length < 2 * usual;
  };
  if (std::abs(x) > 90 || std::abs(y) > 360 || is_about(1) || is_about(radius_)) return;
  warnings_.push_back(
      fmt::format("standard input, line {}: {} was read as a direction, x,y,z. For angles, start "
                  "with the header lat,lon,alt, and write no decimal comma.",
                  line_, in_quotes(line)));
}

InputPoint PointReader::to_point(std::string_view line) const {
  if (cells_.size() > width_) {
    fail_row(line,
             fmt::format("has {} values, but the lines above have {}", cells_.size(), width_));
  }
  InputPoint point{.line = line_};
  for (size_t i = 0; i < columns_.size(); ++i) {
    const std::string_view cell = places_[i] < cells_.size() ? cells_[places_[i]] : "";
    const std::optional<double> number = parse_number(cell);
    if (cell.empty()) fail_row(line, fmt::format("has no {}", columns_[i]));
    if (!number || !std::isfinite(*number)) {
      fail_row(line, fmt::format("has {} for {}, which is not a finite number", in_quotes(cell),
                                 columns_[i]));
    }
    point.numbers[i] = *number;
  }
  const auto [first, second, third] = point.numbers;
  if (shape_ == Shape::plane) {
    point.position = {first, 0, second};
  } else if (columns_.size() == 3) {
    point.position = {first, second, third};
  } else if (std::abs(first) <= 90) {
    point.position = direction_at(first, second);
  } else {
    fail(
        fmt::format("latitude {} is outside -90 to 90. Write the latitude first, or start with the "
                    "header lon,lat.",
                    first));
  }
  return point;
}

void PointReader::fail_row(std::string_view line, std::string_view cause) const {
  if (std::ranges::count(line, '"') % 2 != 0) {
    fail(fmt::format("{} has a quote that is not closed. Remove any line break within a cell.",
                     in_quotes(line)));
  }
  const auto is_split_oddly = [](std::string_view cell) {
    return cell.find_first_of(", ") != std::string_view::npos;
  };
  const bool has_spare_comma =
      has_comma_in_number(line) &&
      (cells_.size() > width_ || std::ranges::any_of(cells_, is_split_oddly));
  fail(fmt::format("{} {}. {}", in_quotes(line), cause,
                   has_spare_comma
                       ? "If it has a decimal comma, write a point instead (1.5); thousands "
                         "take no comma. For other columns, add a header that names them."
                       : fmt::format("Write {} as plain numbers.", point_form(shape_))));
}

void PointReader::fail_at(int64_t line, std::string_view message) {
  fail_input("standard input, line {}: {}", line, message);
}

}  // namespace craton::cli
