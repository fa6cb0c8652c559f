// The extreme values that each key of a recipe accepts, as `--set` takes them.
#pragma once

#include <string>
#include <vector>

#include <fmt/core.h>

#include "host/recipe/field.h"

namespace craton::test {

struct Setting {
  std::string key;
  std::string value;
};

struct KeyExtremes {
  std::string key;
  std::vector<std::string> values;
};

/// Both limits, and where they allow it 0, a number that is denormal as a float, and a right angle.
inline std::vector<double> extreme_numbers(const Quantity& quantity) {
  const auto [min, max] = quantity.limits;
  std::vector numbers{min, max};
  if (quantity.either_sign) numbers.insert(numbers.end(), {-min, -max});
  if (min < 0) numbers.push_back(0);
  if (min <= 0) numbers.push_back(1e-40);
  if (quantity.unit == "degrees" && max > 90) numbers.push_back(90);
  return numbers;
}

/// The widest, the narrowest at each end and at 0, and those that are endless or fall.
inline std::vector<std::string> extreme_ranges(const Quantity& quantity) {
  const auto [min, max] = quantity.limits;
  constexpr double narrow = 1.01e-6;
  std::vector<std::string> values;
  const auto add = [&](double from, double to) {
    values.push_back(fmt::format("{},{}", from, to));
  };
  add(min, max);
  add(min, min + narrow);
  add(max - narrow, max);
  if (min < 0) add(0, narrow);
  if (quantity.reversible) add(narrow, 0);
  if (quantity.open_ended) values.insert(values.end(), {"-inf,inf", "-inf,1", "1,inf"});
  return values;
}

/// None for names, paths and tables.
inline std::vector<std::string> extreme_values(const Field& field) {
  const Quantity& quantity = field.quantity;
  std::vector<std::string> values;
  const auto add_numbers = [&](std::string_view form) {
    for (const double number : extreme_numbers(quantity)) {
      values.push_back(fmt::format(fmt::runtime(form), number, quantity.limits.max));
    }
  };
  field.visit(Overloaded{
      [&](bool&) { values = {"false", "true"}; },
      [&](int&) { add_numbers("{0:.0f}"); },
      [&](int64_t&) { values = {std::to_string(INT64_MIN), std::to_string(INT64_MAX)}; },
      [&](double&) { add_numbers("{0}"); },
      [&](Triple&) {
        add_numbers("{0},{0},{0}");
        add_numbers("{0},{1},{1}");
      },
      [&](PixelSize&) { add_numbers("{0},{0}"); },
      [&](Range&) { values = extreme_ranges(quantity); },
      [&](Srgb&) { values = {"#000000", "#ffffff"}; },
      [&](const Choice& choice) { values.assign(choice.names.begin(), choice.names.end()); },
      [](const auto&) {},
  });
  return values;
}

/// Of every key that applies, in each entry of each list, and in each table even if it is unset.
inline std::vector<KeyExtremes> extremes_of(const Recipe& recipe) {
  std::vector<KeyExtremes> keys;
  const std::function<void(const Table&, const std::string&)> walk = [&](const Table& table,
                                                                         const std::string& path) {
    for (const Field& field : table.fields()) {
      if (!field.applies_to(recipe)) continue;
      const std::string key = path + std::string(field.name);
      field.visit(Overloaded{
          [&](const Table& inner) { walk(inner, key + "."); },
          [&](const TableList& list) {
            if (list.size() == 0) list.insert(0);
            for (size_t i = 0; i < list.size(); ++i)
              walk(list.at(i), fmt::format("{}.{}.", key, i));
          },
          [&](const auto&) { keys.push_back({key, extreme_values(field)}); },
      });
    }
  };
  Recipe scratch = recipe;  // A visit sets what was unset.
  walk(table_of(scratch), "");
  std::erase_if(keys, [](const KeyExtremes& key) { return key.values.empty(); });
  return keys;
}

inline bool is_for_volumes(std::string_view key) {
  return key.starts_with("volume.") || key.starts_with("stratum.") || key.starts_with("cave.") ||
         key.starts_with("ore.") || key == "surface.sea_level";
}

inline bool is_for_viewer(std::string_view key) {
  return key.starts_with("material.") || key.starts_with("atmosphere.") ||
         key.starts_with("water.") || key.starts_with("view.") || key.starts_with("clouds.");
}

}  // namespace craton::test
