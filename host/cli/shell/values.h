// Parsers for the values of flags. Each throws an input Error that says what to write instead.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "craton/voxels.h"
#include "host/base/words.h"

namespace craton::cli {

inline std::string to_text(std::string_view text) {
  return std::string(text);
}

/// Finite numbers: any, from 0 up, and above 0.
double to_number(std::string_view text);
double to_non_negative(std::string_view text);
double to_positive(std::string_view text);

/// Also takes a whole number written as 1e6.
int64_t to_integer(std::string_view text, int64_t min, int64_t max);

template <class Integer>
auto integer_from(Integer min, Integer max = std::numeric_limits<Integer>::max()) {
  return [=](std::string_view text) { return static_cast<Integer>(to_integer(text, min, max)); };
}

/// Numbers between commas, as many as `form` names: "X,Z,WIDTH,DEPTH", or "X,Z[,HEADING,PITCH]"
/// where the last may be left out.
std::vector<double> to_numbers(std::string_view text, std::string_view form);

/// "MIN,MAX", rising.
Range to_range(std::string_view text);

/// "X,Y,Z,WIDTH,HEIGHT,DEPTH", with sizes above 0.
/// Nothing for "auto".
std::optional<Box> to_box(std::string_view text);
Place to_place(std::string_view text);
/// Three numbers, which `form` names.
Area to_area(std::string_view text, std::string_view form);

/// "WxH", or "N" for a square. Each side is at least `min`.
std::array<int64_t, 2> to_size(std::string_view text, int64_t min);

template <class Enum>
struct OneOf {
  std::vector<std::string_view> names;  ///< Of the enum's values, in order.

  Enum operator()(std::string_view text) const { return static_cast<Enum>(find_word(text, names)); }
};

template <class Enum>
OneOf<Enum> one_of(std::vector<std::string_view> names) {
  return {std::move(names)};
}

}  // namespace craton::cli
