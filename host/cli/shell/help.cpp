#include "host/cli/shell/help.h"

#include <fmt/core.h>

#include "host/base/words.h"

namespace craton::cli {
namespace {

constexpr size_t help_width = 100;

/// A term, and its meaning wrapped in a second column that starts at `indent`.
std::string help_row(std::string_view term, std::string_view meaning, size_t indent) {
  std::string text;
  std::string line = fmt::format("  {}", term);
  bool is_fresh = true;
  for (const std::string_view word : split(meaning, ' ')) {
    if (is_fresh ? line.size() + 2 > indent : line.size() + 1 + word.size() > help_width) {
      text += line + "\n";
      line.clear();
    }
    line.resize(line.size() < indent ? indent : line.size() + 1, ' ');
    line += word;
    is_fresh = false;
  }
  return text + line + "\n";
}

std::string examples_of(const Command& command) {
  if (command.examples.empty()) return "";
  std::string text = "\nExamples:\n";
  for (const std::string_view line : split(trim(command.examples), '\n')) {
    text += fmt::format("  {}\n", line);
  }
  return text;
}

}  // namespace

std::string usage_of(const Flag& flag) {
  return std::string(trim(fmt::format("{} {}", split(flag.names, ',').front(), flag.value)));
}

std::string synopsis_of(const Command& command) {
  std::string synopsis;
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.is_required) {
        synopsis += usage_of(flag) + " ";
      } else if (flag.is_positional()) {
        synopsis += fmt::format("[{}] ", flag.names);
      }
    }
  }
  return synopsis + "[OPTIONS]";
}

std::string command_help(const Command& command, std::string_view invocation) {
  std::string flags;
  for (const FlagGroup& group : command.groups) {
    flags += fmt::format("\n{}:\n", group.title);
    for (const Flag& flag : group.flags) {
      flags += help_row(trim(fmt::format("{} {}", flag.names, flag.value)), flag.help, 28);
    }
  }
  return fmt::format("{}\n\nUsage: {} {}\n{}{}", command.summary, invocation, synopsis_of(command),
                     flags, examples_of(command));
}

std::string program_help(const Command& program, std::span<const Command> commands) {
  std::string rows;
  for (const Command& command : commands) rows += help_row(command.name, command.summary, 12);
  return fmt::format(
      "{0}\n\nUsage: {1} COMMAND [OPTIONS]\n\nCommands:\n{2}{3}\n"
      "`{1} COMMAND --help` lists a command's options, and `{1} --version` prints the version.\n"
      "`{1} --man` prints the man page, and `{1} --completion SHELL` the shell's completion.\n",
      program.summary, program.name, rows, examples_of(program));
}

}  // namespace craton::cli
