// An error in one key. A caller that knows the file and the line catches it and adds them.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "craton/recipe.h"
#include "host/base/error.h"

namespace craton {

/// The path from the recipe's root to a key. A list's entry is named by its index, from 0.
using KeyPath = std::vector<std::string>;

inline KeyPath operator/(KeyPath path, std::string_view step) {
  path.emplace_back(step);
  return path;
}

inline KeyPath operator/(KeyPath path, size_t position) {
  return std::move(path) / std::to_string(position);
}

class KeyError : public Error {
 public:
  KeyError(KeyPath path, const std::string& message)
      : Error(Kind::input, message), path_(std::move(path)) {}

  [[nodiscard]] const KeyPath& path() const { return path_; }

  /// "layer.hills.octaves: the message", with the key as `--set` would name it in this recipe.
  [[nodiscard]] std::string describe(Recipe recipe) const;

 private:
  KeyPath path_;
};

template <class... Args>
[[noreturn]] void fail_key(const KeyPath& path, fmt::format_string<Args...> format,
                           Args&&... args) {
  throw KeyError(path, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace craton
