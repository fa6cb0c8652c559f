#include "host/cli/points/cells.h"

#include "host/base/words.h"

namespace craton::cli {
namespace {

size_t find_outside_quotes(std::string_view line, char separator) {
  bool is_quoted = false;
  for (size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') is_quoted = !is_quoted;
    if (line[at] == separator && !is_quoted) return at;
  }
  return line.size();
}

std::string_view bare_cell(std::string_view cell) {
  constexpr std::string_view no_break_space = "\u00a0";
  cell = trim(cell);
  if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"') {
    cell = trim(cell.substr(1, cell.size() - 2));
  }
  while (cell.starts_with(no_break_space)) cell = trim(cell.substr(no_break_space.size()));
  while (cell.ends_with(no_break_space))
    cell = trim(cell.substr(0, cell.size() - no_break_space.size()));
  return cell;
}

}  // namespace

char guess_separator(std::string_view line) {
  line = trim(line);
  // A comma comes last, because beside any of the others it is a decimal comma.
  for (const char separator : {';', '\t', '|', ','}) {
    if (line.find(separator) == std::string_view::npos) continue;
    const size_t at = find_outside_quotes(line, separator);
    const bool pads_comma = separator == '\t' && trim(line.substr(0, at)).ends_with(',');
    if (at < line.size() && !pads_comma) return separator;
  }
  return ' ';
}

void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  while (!line.empty()) {
    const size_t end = find_outside_quotes(line, separator);
    const std::string_view cell = bare_cell(line.substr(0, end));
    if (!cell.empty() || separator != ' ') cells.push_back(cell);
    line.remove_prefix(end < line.size() ? end + 1 : end);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

}  // namespace craton::cli
