// A command and its flags as plain data, and the two functions that make a program of them.
// CLI11 is slow to compile, so it stays behind this header.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace craton::cli {

struct Flag {
  /// "--seed", "-o,--output", or "SOURCE" for a positional argument.
  std::string_view names;
  /// What the help calls the value, such as "N". Empty for a switch or a positional argument.
  std::string_view value;
  std::string help;
  /// Called once for each use, in the order of the command's flags. An Error that it throws is
  /// reported under the flag's name.
  std::function<void(std::string_view value)> take;
  bool is_required = false;
  /// The words that a shell should offer for the value.
  std::vector<std::string_view> choices;

  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
};

/// Flags under one heading of the help.
struct FlagGroup {
  std::string_view title;
  std::vector<Flag> flags;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view examples;  ///< Whole command lines, one a line.
  std::vector<FlagGroup> groups;
  /// Returns the exit code, or throws. It should own whatever the flags write to.
  std::function<int()> run;
};

/// The whole of `main`, for a program with subcommands and for one without. They handle --help,
/// --version, --man and --completion, print any exception, and return 0, 2 for bad usage or input,
/// or 1 for other failures.
/// With subcommands, `program` gives only the name, summary and examples.
int run_program(const Command& program, int argc, char** argv,
                std::span<const Command> commands = {});

/// A switch that sets `target`.
inline Flag switch_flag(std::string_view names, std::string_view help, bool& target) {
  return {names, "", std::string(help), [&target](std::string_view) { target = true; }};
}

/// A flag that stores `parse(value)` in `target`. The parsers are in values.h.
template <class Target, class Parse>
Flag value_flag(std::string_view names, std::string_view value, std::string_view help,
                Target& target, Parse parse) {
  Flag flag{names, value, std::string(help)};
  if constexpr (requires { parse.names; }) flag.choices = parse.names;
  flag.take = [&target, parse = std::move(parse)](std::string_view text) { target = parse(text); };
  return flag;
}

inline Flag required(Flag flag) {
  flag.is_required = true;
  return flag;
}

}  // namespace craton::cli
