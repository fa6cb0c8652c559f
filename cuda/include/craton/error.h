// The one exception that Craton throws.
#pragma once

#include <stdexcept>
#include <string>

namespace craton {

/// `what()` is a whole message for the user: the cause, where it lies, and the remedy.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    input,      ///< A bad recipe, option or input file.
    system,     ///< The disk, the GPU or the memory failed.
    cancelled,  ///< The caller asked to stop.
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  [[nodiscard]] Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

}  // namespace craton
