// A fault in one key, on its way to the caller who knows which file and line the key came from.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "craton/recipe.h"
#include "host/base/error.h"

namespace craton {

/// The steps from the recipe down to a key. An entry of a list goes by its position, from 0.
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
