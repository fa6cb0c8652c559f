// TOML syntax errors: what to reject before toml++ sees it, and how to explain its errors.
#pragma once

#include <string_view>

namespace craton {

/// Refuses keys and values nested deeply enough to exhaust the stack, and what toml++ 3.3 assumes
/// never happens: a header with no key, and anything but ASCII outside strings and comments.
void screen_syntax(std::string_view text, std::string_view name);

/// Throws an input Error that quotes the line (from 1) and suggests a fix.
[[noreturn]] void fail_syntax(std::string_view text, std::string_view name, size_t line,
                              std::string_view cause);

}  // namespace craton
