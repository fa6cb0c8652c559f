// Rewords the library's messages for the command line.
#pragma once

#include <string>
#include <string_view>

namespace craton::cli {

/// A marked message (see craton/error.h) with each option as its flag.
std::string with_flags(std::string_view marked);

}  // namespace craton::cli
