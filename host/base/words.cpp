#include "host/base/words.h"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "host/base/error.h"

namespace craton {
namespace {

char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

bool same_letter(char first, char second) {
  const auto fold = [](char letter) {
    return letter == '_' || letter == ' ' ? '-' : lower_letter(letter);
  };
  return fold(first) == fold(second);
}

/// Damerau-Levenshtein: letters added, dropped, changed or swapped with a neighbour.
size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<size_t> older(to.size() + 1);
  std::vector<size_t> old(to.size() + 1);
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= from.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= to.size(); ++j) {
      const size_t change = same_letter(from[i - 1], to[j - 1]) ? 0 : 1;
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + change});
      const bool swapped = i > 1 && j > 1 && same_letter(from[i - 1], to[j - 2]) &&
                           same_letter(from[i - 2], to[j - 1]);
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto is_blank = [](char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
  };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lower_letter);
  return lower;
}

bool same_word(std::string_view first, std::string_view second) {
  return std::ranges::equal(first, second, same_letter);
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view minus_sign = "\u2212";
  if (text.starts_with(minus_sign)) {
    return parse_number("-" + std::string(text.substr(minus_sign.size())));
  }
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* const end = std::to_address(text.end());
  const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

bool has_comma_in_number(std::string_view text) {
  const auto is_digit_at = [&](size_t index) { return text[index] >= '0' && text[index] <= '9'; };
  for (size_t i = 1; i + 1 < text.size(); ++i) {
    if (text[i] == ',' && is_digit_at(i - 1) && is_digit_at(i + 1)) return true;
  }
  return false;
}

bool is_comment(std::string_view line) {
  if (!line.starts_with('#')) return false;
  const std::string_view cell = line.substr(0, line.find_first_of(",;|\t "));
  const bool is_shouted =
      cell.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
  return cell != "#N/A" &&
         !(is_shouted && cell.size() > 4 && (cell.ends_with('!') || cell.ends_with('?')));
}

std::string csv_text(std::string_view text) {
  const bool is_formula = trim(text).find_first_of("=+-@") == 0;
  std::string cell = is_formula ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  const bool is_plain =
      text.find_first_of(",;\"# ") == std::string_view::npos && !parse_number(text);
  return is_plain ? cell : '"' + cell + '"';
}

std::string in_quotes(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 80);
  while (length < text.size() && (text[length] & 0xc0) == 0x80) ++length;  // Whole characters.
  std::string shown(text.substr(0, length));
  std::ranges::replace(shown, '\t', ' ');
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; }, '?');
  if (length < text.size()) shown += "...";
  const char quote = shown.find('"') == std::string::npos ? '"' : '`';
  return quote + shown + quote;
}

std::string list_words(std::span<const std::string_view> words, std::string_view last) {
  std::string list;
  for (size_t i = 0; i < words.size(); ++i) {
    if (i > 0) list += i + 1 == words.size() ? last : ", ";
    list += words[i];
  }
  return list;
}

std::optional<std::string_view> nearest_word(std::string_view typed,
                                             std::span<const std::string_view> words) {
  std::optional<std::string_view> nearest;
  size_t least = typed.size() / 3 + 2;
  for (const std::string_view word : words) {
    if (typed.size() > 2 * word.size() + 2) continue;
    const bool is_cut_short = typed.size() >= 3 && same_word(typed, word.substr(0, typed.size()));
    const size_t distance = std::min(edit_distance(typed, word), is_cut_short ? 2 : least);
    if (distance < std::min({least, word.size(), typed.size()})) {
      least = distance;
      nearest = word;
    }
  }
  return nearest;
}

std::string suggest_word(std::string_view typed, std::span<const std::string_view> words) {
  if (const auto nearest = nearest_word(typed, words)) {
    return "Did you mean " + in_quotes(*nearest) + "?";
  }
  return "Use " + list_words(words) + ".";
}

size_t find_word(std::string_view typed, std::span<const std::string_view> words) {
  for (size_t i = 0; i < words.size(); ++i) {
    if (same_word(words[i], trim(typed))) return i;
  }
  fail_input("{} is unknown. {}Use {}.", in_quotes(typed),
             nearest_word(typed, words) ? suggest_word(typed, words) + " " : "", list_words(words));
}

std::string describe_bytes(double bytes) {
  if (bytes < 1000) return fmt::format("{:.0f} bytes", bytes);
  for (const char* unit : {"kB", "MB", "GB"}) {
    bytes /= 1000;
    if (bytes < 1000) return fmt::format("{:.1f} {}", bytes, unit);
  }
  return fmt::format("{:.1f} TB", bytes / 1000);
}

}  // namespace craton
