// How a Field reaches each type of value. Only the files that describe keys need this.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "host/recipe/field.h"

namespace craton {

template <class T>
inline constexpr bool is_optional_type = false;
template <class T>
inline constexpr bool is_optional_type<std::optional<T>> = true;

template <class T>
Field::Value reference_to(T& value) {
  if constexpr (std::is_enum_v<T>) {
    return Choice{names_of(value), static_cast<size_t>(value),
                  [&value](size_t index) { value = static_cast<T>(index); }};
  } else if constexpr (requires { fields_of(value); }) {
    return table_of(value);
  } else {
    return &value;
  }
}

template <class T>
  requires requires(T& entry) { fields_of(entry); }
Field::Value reference_to(std::vector<T>& list) {
  const auto place = [&list](size_t index) { return list.begin() + static_cast<ptrdiff_t>(index); };
  return TableList{
      .size = [&list] { return list.size(); },
      .at = [&list](size_t index) { return table_of(list.at(index)); },
      .insert = [&list, place](size_t index) { list.emplace(place(index)); },
      .erase = [&list, place](size_t index) { list.erase(place(index)); },
      .swap = [&list](size_t first, size_t second) { std::swap(list.at(first), list.at(second)); },
  };
}

template <class T>
const Field::Access Field::access{
    .is_optional = is_optional_type<T>,
    .is_set =
        []([[maybe_unused]] void* slot) {
          if constexpr (is_optional_type<T>) return static_cast<T*>(slot)->has_value();
          return true;
        },
    .renew =
        []([[maybe_unused]] void* slot, [[maybe_unused]] bool present) {
          if constexpr (is_optional_type<T>) {
            *static_cast<T*>(slot) = present ? T(std::in_place) : T();
          }
        },
    .value =
        [](void* slot) {
          if constexpr (is_optional_type<T>) {
            return reference_to(static_cast<T*>(slot)->value());
          } else {
            return reference_to(*static_cast<T*>(slot));
          }
        },
    .equal = [](void* slot,
                void* other) { return *static_cast<T*>(slot) == *static_cast<T*>(other); },
    .copy = [](void* slot, void* other) { *static_cast<T*>(slot) = *static_cast<T*>(other); },
};

}  // namespace craton
