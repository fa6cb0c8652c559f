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

/// Refuses keys and values nested deeply enough to exhaust the stack, and what toml++ 3.3 assumes
/// never happens: a header with no key, and anything but ASCII outside strings and comments.
void screen_syntax(std::string_view text, std::string_view name);

/// Throws an input Error that quotes the line (from 1) and suggests a fix.
[[noreturn]] void fail_syntax(std::string_view text, std::string_view name, size_t line,
                              std::string_view cause);

}  // namespace craton
