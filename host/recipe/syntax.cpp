// TOML syntax errors: what to reject before toml++ sees it, and how to explain its errors.
#include <algorithm>
#include <string>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/recipe/document.h"

namespace craton {
namespace {

constexpr int max_nesting = 16;

bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

/// The position just past the string or comment that starts at `start`.
size_t end_of_prose(std::string_view text, size_t start) {
  const char mark = text[start];
  if (mark == '#') return std::min(text.find('\n', start), text.size());
  const std::string triple(3, mark);
  const bool is_long = text.substr(start).starts_with(triple);
  for (size_t at = start + (is_long ? 3 : 1); at < text.size(); ++at) {
    if (text[at] == '\\' && mark == '"') {
      ++at;
    } else if (is_long && text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, at), text.size());
    } else if (!is_long && (text[at] == mark || text[at] == '\n')) {
      return at + 1;
    }
  }
  return text.size();
}

/// Whether `rest`, which follows the bracket that opens a line, goes on like a header.
bool starts_header(std::string_view rest) {
  if (rest.starts_with('[')) rest.remove_prefix(1);
  const size_t first = rest.find_first_not_of(" \t");
  if (first == std::string_view::npos) return false;
  const char letter = rest[first];
  return is_letter(letter) || is_digit(letter) ||
         std::string_view("_-\"'").find(letter) != std::string_view::npos;
}

std::string syntax_remedy(std::string_view line, std::string_view cause) {
  const auto holds = [](std::string_view whole, std::string_view part) {
    return whole.find(part) != std::string_view::npos;
  };
  if (holds(cause, "nested")) return "No key of a recipe needs that; flatten it.";
  if (holds(cause, "redefine")) return "Give each key once, and start each layer with [[layer]].";
  if (holds(line, "“") || holds(line, "”") || holds(line, "‘")) return "Use straight quotes: \".";
  if (holds(line, "\u00a0")) return "Replace the no-break spaces with plain ones.";
  if (holds(line, "−") || holds(line, "–")) return "Write a minus sign as a plain hyphen: -.";
  if (line.starts_with('[')) return "A header looks like [surface] or [[layer]].";
  if (!holds(line, "=")) return "Write key = value, and start a comment with #.";

  const std::string_view value = trim(line.substr(line.find('=') + 1));
  if (value.empty()) return "Put a value after the = sign, on the same line.";
  if (holds(value, "\\")) return "Write a path with / between its folders.";
  if (!holds(value, "[") && has_comma_in_number(value)) {
    return "If that is a decimal comma, write a point (0.5). Thousands take no comma (8192), and "
           "a list takes brackets ([1, 2]).";
  }
  if (const auto word = lower_case(value); word.starts_with("true") || word.starts_with("false")) {
    return "Write true or false, in lower case.";
  }
  if (value.front() == '#' || is_letter(value.front())) return "Put text in quotes: \"like this\".";
  if (std::string_view("+-.").find(value.front()) != std::string_view::npos || is_digit(value[0])) {
    return "Write a number as 4000, 0.5 or 1e6, with no unit.";
  }
  return "Check the quotes, brackets and commas here and on the line before.";
}

}  // namespace

void screen_syntax(std::string_view text, std::string_view name) {
  int brackets = 0;
  int dots = 0;
  bool in_value = false;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto fail = [&](std::string_view cause) {
      const auto line_ends = static_cast<size_t>(std::ranges::count(text.substr(0, at), '\n'));
      fail_syntax(text, name, line_ends + 1, cause);
    };
    const char letter = text[at];
    if (letter == '#' || letter == '"' || letter == '\'') {
      at = end_of_prose(text, at) - 1;
    } else if (letter == '[' || letter == '{') {
      const bool is_header = letter == '[' && brackets == 0 && !in_value;
      if (is_header && !starts_header(text.substr(at + 1))) fail("the header has no name");
      ++brackets;
    } else if (letter == ']' || letter == '}') {
      brackets = std::max(brackets - 1, 0);
    } else if (letter == '.') {
      ++dots;
    } else if (letter == '=' || letter == ',' || letter == '\n') {
      dots = 0;
      in_value = letter != '\n' || brackets > 0;
    } else if (static_cast<unsigned char>(letter) >= 0x80) {
      fail("only ASCII may stand outside quotes and comments");
    }
    if (brackets + dots > max_nesting) fail(fmt::format("nested over {} deep", max_nesting));
  }
}

void fail_syntax(std::string_view text, std::string_view name, size_t line,
                 std::string_view cause) {
  for (size_t passed = 1; passed < line && text.find('\n') < text.size() - 1; ++passed) {
    text.remove_prefix(text.find('\n') + 1);
  }
  const std::string_view content = trim(text.substr(0, text.find('\n')));
  constexpr std::string_view preamble = "Error while parsing ";
  if (cause.starts_with(preamble)) cause.remove_prefix(preamble.size());
  fail_input("{}:{}: {} is not valid TOML ({}). {}", name, line, in_quotes(content), cause,
             syntax_remedy(content, cause));
}

}  // namespace craton
