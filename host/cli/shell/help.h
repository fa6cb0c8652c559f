// The text of --help.
#pragma once

#include "host/cli/shell/command.h"

namespace craton::cli {

/// Such as "SOURCE" or "-o FILE".
std::string usage_of(const Flag& flag);

/// `invocation` is what the user types to reach the command, such as "craton export".
std::string command_help(const Command& command, std::string_view invocation);
std::string program_help(const Command& program, std::span<const Command> commands);

}  // namespace craton::cli
