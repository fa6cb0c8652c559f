// TOML text as a plain tree with line numbers. Only document.cpp includes toml++.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace craton {

struct Node {
  enum class Type { boolean, integer, real, text, date, array, table };

  Type type = Type::table;
  std::string key;  ///< Its key in the parent table.
  size_t line = 1;
  int64_t integer = 0;  ///< Of an integer or a boolean.
  double real = 0;      ///< Of an integer or a real.
  std::string text;
  std::vector<Node> children;  ///< In the order of the text.

  /// The child with that key, or null. An array's keys are its positions, from "0".
  [[nodiscard]] const Node* find(std::string_view child_key) const;
};

/// Takes decoded text. Throws an input Error that starts with `name` and the line.
Node parse_document(std::string_view text, std::string_view name);

}  // namespace craton
