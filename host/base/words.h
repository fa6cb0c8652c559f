// Small jobs on words and numbers that the text readers share. None depends on the locale.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace craton {

std::string_view trim(std::string_view text);

/// The pieces between separators, trimmed. There is always at least one.
std::vector<std::string_view> split(std::string_view text, char separator);

/// ASCII letters only.
std::string lower_case(std::string_view text);

/// Whether two names are equal, ignoring letter case and treating `_`, `-` and a space alike.
bool same_word(std::string_view first, std::string_view second);

/// The whole text as a number, which may have a plus or a typographic minus, or be infinite or NaN.
std::optional<double> parse_number(std::string_view text);

/// Whether a comma stands between two digits, as a decimal comma would.
bool has_comma_in_number(std::string_view text);

/// Whether it starts with #, and is not a spreadsheet's mark for a failed cell, such as #N/A.
bool is_comment(std::string_view line);

/// The user's text in quotes for a message: cut short if long, and without control characters.
std::string in_quotes(std::string_view text);

/// Quoted where it must be, and behind an apostrophe if a spreadsheet would run it as a formula.
std::string csv_text(std::string_view text);

/// "a, b or c", with `last` in place of " or ".
std::string list_words(std::span<const std::string_view> words, std::string_view last = " or ");

/// The word that `typed` is most likely a misspelling of, if any is close.
std::optional<std::string_view> nearest_word(std::string_view typed,
                                             std::span<const std::string_view> words);

/// The remedy for an unknown word: `Did you mean "a"?` if one is close, else `Use a, b or c.`
std::string suggest_word(std::string_view typed, std::span<const std::string_view> words);

/// The position of the same word among `words`. Throws an input Error that lists them.
size_t find_word(std::string_view typed, std::span<const std::string_view> words);

/// Such as "1.3 GB".
std::string describe_bytes(double bytes);

}  // namespace craton
