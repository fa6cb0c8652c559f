// The lines of a report that several commands print.
#pragma once

#include "craton/export.h"
#include "host/cli/shell/console.h"

namespace craton::cli {

/// "30", or "30 x 20" if columns and rows differ.
std::string spacing_text(const std::array<double, 2>& spacing);

void note_mesh(const Console& console, int64_t triangles, int64_t vertices, const Point& origin);
void note_height_codes(const Console& console, const Range& range, double step);
void note_times(const Console& console, double seconds, std::span<const StageTime> stages);
void note_files(const Console& console, std::span<const WrittenFile> files);

/// These are a result, which the user asked for with --for, so they go to standard output.
void print_import_values(std::span<const ImportValue> values);

}  // namespace craton::cli
