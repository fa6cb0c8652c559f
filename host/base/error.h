// Shorthands for throwing an Error with a formatted message.
#pragma once

#include <utility>

#include <fmt/core.h>

#include "craton/error.h"

namespace craton {

template <class... Args>
[[noreturn]] void fail_input(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(Error::Kind::input, fmt::format(format, std::forward<Args>(args)...));
}

template <class... Args>
[[noreturn]] void fail_system(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(Error::Kind::system, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace craton
