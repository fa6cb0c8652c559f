// One line of a table of text, as spreadsheets and people write it.
#pragma once

#include <string_view>
#include <vector>

namespace craton::cli {

/// The likeliest of semicolon, tab, bar and comma outside quotes, or else a space.
char guess_separator(std::string_view line);

/// Replaces `cells` by the line's, without their padding and quotes, and without empty cells at
/// the end. A space as the separator stands for any run of blanks.
void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells);

}  // namespace craton::cli
