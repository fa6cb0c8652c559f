// Formats messages, and throws them as an Error.
//
// In a format string, @name stands for an option, such as @max_error. Arguments are never searched
// for it, so a part of a message that names an option goes through `format_message` first.
#pragma once

#include <utility>

#include <fmt/core.h>

#include "craton/error.h"

namespace craton {

/// Turns each @name into a marked option.
std::string mark_options(fmt::string_view format);

/// Like fmt::format, but gives a marked message.
template <class... Args>
std::string format_message(fmt::format_string<Args...> format, Args&&... args) {
#if FMT_VERSION >= 100000
  const fmt::string_view text = format.get();
#else
  const fmt::string_view text = format;
#endif
  return fmt::vformat(mark_options(text), fmt::make_format_args(args...));
}

template <class... Args>
[[noreturn]] void fail_input(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(Error::Kind::input, format_message(format, std::forward<Args>(args)...));
}

template <class... Args>
[[noreturn]] void fail_system(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(Error::Kind::system, format_message(format, std::forward<Args>(args)...));
}

/// For an option that does not apply. The message names it and says why, with no full stop.
template <class... Args>
void refuse_option_if(bool is_given, fmt::format_string<Args...> format, Args&&... args) {
  if (is_given)
    fail_input("{}. Leave it out.", format_message(format, std::forward<Args>(args)...));
}

/// Adds a marked message to a report's `marked_warnings`, and its plain form to `warnings`.
template <class Report>
void add_warning(Report& report, std::string marked) {
  report.warnings.push_back(spell_options(marked));
  report.marked_warnings.push_back(std::move(marked));
}

}  // namespace craton
