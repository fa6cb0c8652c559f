#include "host/cli/shell/values.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/base/error.h"

namespace craton::cli {

double to_number(std::string_view text) {
  const std::optional<double> number = parse_number(trim(text));
  if (number && std::isfinite(*number)) return *number;
  const bool has_comma = text.find(',') != std::string_view::npos;
  fail_input("{} is not a finite number. {}", in_quotes(text),
             has_comma ? "Write a point for a decimal comma (0.5), and no comma in thousands."
                       : "Write one such as 250, 0.5 or 1e6, with no unit.");
}

double to_non_negative(std::string_view text) {
  const double number = to_number(text);
  if (number < 0) fail_input("{} is negative. Use 0 or more.", number);
  return number;
}

double to_positive(std::string_view text) {
  const double number = to_number(text);
  if (number <= 0) fail_input("{} is too small. Use more than 0.", number);
  return number;
}

int64_t to_integer(std::string_view text, int64_t min, int64_t max) {
  int64_t integer = 0;
  const char* const end = std::to_address(text.end());
  const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, integer);
  bool fits = true;
  if (error != std::errc{} || stop != end) {
    const double number = to_number(text);
    if (number != std::floor(number)) fail_input("{} is not a whole number. Round it.", number);
    fits = std::abs(number) <= 0x1p53;
    if (fits) integer = static_cast<int64_t>(number);
  }
  if (!fits || integer < min || integer > max) {
    fail_input("{} is out of range. Use {} to {}.", trim(text), min, max);
  }
  return integer;
}

std::vector<double> to_numbers(std::string_view text, std::string_view form) {
  const std::vector<std::string_view> words = split(text, ',');
  const size_t fewest = split(form.substr(0, form.find('[')), ',').size();
  const size_t most = split(form, ',').size();
  if (words.size() < fewest || words.size() > most) {
    fail_input("{} is not {}. Write {} numbers with commas between them{}.", in_quotes(text), form,
               fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most),
               words.size() > most ? ", and a point for any decimal comma" : " and no spaces");
  }
  std::vector<double> numbers(words.size());
  std::ranges::transform(words, numbers.begin(), to_number);
  return numbers;
}

Range to_range(std::string_view text) {
  const std::vector<double> ends = to_numbers(text, "MIN,MAX");
  if (ends[0] >= ends[1]) fail_input("{} does not rise. Make MIN less than MAX.", in_quotes(text));
  return {ends[0], ends[1]};
}

std::optional<Box> to_box(std::string_view text) {
  if (lower_case(text) == "auto") return std::nullopt;
  const std::vector<double> numbers = to_numbers(text, "X,Y,Z,WIDTH,HEIGHT,DEPTH");
  if (numbers[3] <= 0 || numbers[4] <= 0 || numbers[5] <= 0) {
    fail_input("the width, height and depth must be above 0");
  }
  return Box{{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}};
}

Place to_place(std::string_view text) {
  const std::vector<double> numbers = to_numbers(text, "X|LAT,Z|LON");
  return {numbers[0], numbers[1]};
}

Area to_area(std::string_view text, std::string_view form) {
  const std::vector<double> numbers = to_numbers(text, form);
  return {{numbers[0], numbers[1]}, numbers[2]};
}

std::array<int64_t, 2> to_size(std::string_view text, int64_t min) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> sides = split(lower, 'x');
  if (sides.size() > 2 || !parse_number(sides.front()) || !parse_number(sides.back())) {
    fail_input("{} is not a size. Write N, or WxH with an x between the numbers.", in_quotes(text));
  }
  const auto side = integer_from(static_cast<int32_t>(min));
  return {side(sides.front()), side(sides.back())};
}

}  // namespace craton::cli
