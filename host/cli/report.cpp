#include "host/cli/report.h"

#include <fmt/core.h>

#include "host/base/words.h"

namespace craton::cli {

std::string spacing_text(const std::array<double, 2>& spacing) {
  const auto [across, down] = spacing;
  return across == down ? fmt::format("{:.6g}", across)
                        : fmt::format("{:.6g} x {:.6g}", across, down);
}

void note_mesh(const Console& console, int64_t triangles, int64_t vertices, const Point& origin) {
  console.row("mesh", fmt::format("{} triangles, {} vertices", count_text(triangles),
                                  count_text(vertices)));
  if (origin == Point{}) return;
  const auto [x, y, z] = origin;
  console.row("origin", fmt::format("positions are relative to {}, {}, {} m", x, y, z));
}

void note_height_codes(const Console& console, const Range& range, double step) {
  console.row("range", fmt::format("{:.10g} to {:.10g} m, with a height step of {:.6g} m",
                                   range.min, range.max, step));
}

void note_times(const Console& console, double seconds, std::span<const StageTime> stages) {
  std::string parts;
  for (const StageTime& time : stages) {
    parts +=
        fmt::format("{}{} {}", parts.empty() ? "" : ", ", time.stage, seconds_text(time.seconds));
  }
  console.row("time", fmt::format("{} ({})", seconds_text(seconds), parts));
}

void note_files(const Console& console, std::span<const WrittenFile> files) {
  for (const auto& [path, bytes] : files) {
    console.row("wrote", fmt::format("{} ({})", path.string(), describe_bytes(bytes)));
  }
}

void print_import_values(std::span<const ImportValue> values) {
  if (values.empty()) return;
  std::string text = "Type these into the importer:\n";
  for (const auto& [name, value] : values) text += fmt::format("  {}: {}\n", name, value);
  print(text);
}

}  // namespace craton::cli
