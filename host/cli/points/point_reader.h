// Reads the points that `craton sample` is given, one a line.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "craton/terrain.h"

namespace craton::cli {

/// What a line must hold, for a message.
std::string_view point_form(Shape shape);

struct InputPoint {
  std::array<double, 3> numbers{};  ///< As written, in the order of `PointReader::columns`.
  Point position{};
  int64_t line = 0;
};

/// Blank lines, comments and titles are passed over. A header that names the coordinates picks
/// their columns, in any order and among any others; without one, the first row sets the form.
class PointReader {
 public:
  explicit PointReader(const Surface& surface);

  /// Takes each decoded line in turn. Throws an input Error that names the line.
  std::optional<InputPoint> read(std::string_view line);
  /// Throws if there was text but no point in it.
  void finish() const;

  /// Such as "lat" and "lon". Settled by the time that the first point is returned.
  [[nodiscard]] std::span<const std::string_view> columns() const { return columns_; }
  /// About the lines up to the first point: titles passed over, and readings that may be wrong.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Throws an input Error about the line that is being read, or about an earlier one.
  [[noreturn]] void fail(std::string_view message) const { fail_at(line_, message); }
  [[noreturn]] static void fail_at(int64_t line, std::string_view message);

 private:
  void take_comment(std::string_view text);
  bool take_title(std::string_view line);
  bool take_header(std::string_view line, char separator);
  void take_first_row(std::string_view line);
  void warn_if_not_direction(std::string_view line);
  [[nodiscard]] InputPoint to_point(std::string_view line) const;
  [[noreturn]] void fail_row(std::string_view line, std::string_view cause) const;

  Shape shape_;
  double radius_;
  int64_t line_ = 0;
  std::vector<std::string_view> cells_;
  std::span<const std::string_view> columns_;
  std::array<size_t, 3> places_{0, 1, 2};  ///< Which cell holds each of the columns.
  size_t width_ = 0;                       ///< Cells in a row, known after the header or first row.
  bool has_rows_ = false;
  std::string header_;
  char header_separator_ = ',';
  std::vector<std::string> warnings_;
  std::string first_title_;
};

}  // namespace craton::cli
