// What a program says about itself: --help, its man page, and its shell completion.
#pragma once

#include "host/cli/shell/command.h"

namespace craton::cli {

/// Such as "SOURCE" or "-o FILE".
std::string usage_of(const Flag& flag);

/// What follows the command's name, such as "SOURCE -o FILE [OPTIONS]".
std::string synopsis_of(const Command& command);

/// `invocation` is what the user types to reach the command, such as "craton export".
std::string command_help(const Command& command, std::string_view invocation);
std::string program_help(const Command& program, std::span<const Command> commands);

/// Whether a program's first argument asks for one of the two below.
inline bool asks_for_description(std::string_view word) {
  return word == "--man" || word == "--completion";
}

/// For these two, `commands` is empty if the program has no subcommands.
std::string man_page(const Command& program, std::span<const Command> commands);
/// `shell` is bash, zsh or fish. Throws an input Error for any other.
std::string completion_script(const Command& program, std::span<const Command> commands,
                              std::string_view shell);

}  // namespace craton::cli
