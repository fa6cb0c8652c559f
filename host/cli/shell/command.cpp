#include "host/cli/shell/command.h"

#include <new>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "craton/version.h"
#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/base/signals.h"
#include "host/base/words.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/help.h"

namespace craton::cli {
namespace {

/// One command's flags, bound to the CLI11 options that collect their values.
class Arguments {
 public:
  Arguments(const Command& command, std::string invocation) : invocation_(std::move(invocation)) {
    // What is unknown or missing is reported from here, with a remedy.
    app_.allow_extras();
    app_.set_help_flag();
    help_ = app_.add_flag("-h,--help");
    version_ = app_.add_flag("--version");
    for (const FlagGroup& group : command.groups) {
      for (const Flag& flag : group.flags) options_.emplace_back(&flag, declare(flag));
    }
  }

  void parse(std::span<char*> words) {
    try {
      app_.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::ParseError& error) {
      fail_input("{}. {}", error.what(), see_help());
    }
  }

  [[nodiscard]] bool asks_for_help() const { return help_->count() > 0; }
  [[nodiscard]] bool asks_for_version() const { return version_->count() > 0; }

  void hand_over() const {
    refuse_leftovers();
    for (const auto& [flag, option] : options_) {
      for (const std::string& value : option->results()) take(*flag, value);
    }
    for (const auto& [flag, option] : options_) {
      if (flag->is_required && option->count() == 0) {
        fail_input("{} is missing. {} {}", usage_of(*flag), flag->help, see_help());
      }
    }
  }

 private:
  CLI::Option* declare(const Flag& flag) {
    const std::string names(flag.names);
    if (flag.is_positional()) return app_.add_option(names);
    CLI::Option* const option = flag.value.empty()
                                    ? app_.add_flag(names)->disable_flag_override()
                                    : app_.add_option(names)->type_name(std::string(flag.value));
    return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  void refuse_leftovers() const {
    std::vector<std::string_view> names{"--help"};
    for (const auto& [flag, option] : options_) {
      if (!flag->is_positional()) names.push_back(split(flag->names, ',').back());
    }
    std::vector<std::string> leftovers = app_.remaining();
    std::erase(leftovers, "--");
    for (const std::string& word : leftovers) {
      if (!word.starts_with('-') || parse_number(word)) continue;
      const std::string name = word.substr(0, word.find('='));
      fail_input("there is no option {}. {}", in_quotes(name),
                 nearest_word(name, names) ? suggest_word(name, names) : see_help());
    }
    if (!leftovers.empty()) {
      fail_input(
          "{} is one argument too many. Quote a path with spaces, and join numbers with "
          "commas. {}",
          in_quotes(leftovers.front()), see_help());
    }
  }

  static void take(const Flag& flag, const std::string& value) {
    try {
      const bool took_next_flag = !flag.is_positional() && value.starts_with("--");
      if (took_next_flag || value.empty()) fail_input("the value is missing. {}", flag.help);
      flag.take(value);
    } catch (const Error& error) {
      throw Error(error.kind(),
                  fmt::format("{}: {}", split(flag.names, ',').back(), error.marked()));
    }
  }

  [[nodiscard]] std::string see_help() const {
    return fmt::format("See `{} --help`.", invocation_);
  }

  std::string invocation_;
  CLI::App app_;
  CLI::Option* help_;
  CLI::Option* version_;
  std::vector<std::pair<const Flag*, CLI::Option*>> options_;
};

int print_version(const Command& program) {
  print(fmt::format("{} {}\n", program.name, CRATON_VERSION));
  return 0;
}

int run_command(const Command& program, const Command& command, std::span<char*> words) {
  std::string invocation(program.name);
  if (&command != &program) invocation += fmt::format(" {}", command.name);
  Arguments arguments(command, invocation);
  arguments.parse(words);
  if (arguments.asks_for_version()) return print_version(program);
  if (arguments.asks_for_help()) {
    print(command_help(command, invocation));
    return 0;
  }
  arguments.hand_over();
  return command.run();
}

const Command& find_command(std::span<const Command> commands, std::string_view name) {
  std::vector<std::string_view> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  if (name.starts_with('-')) {
    fail_input("{} must follow a command: {}.", in_quotes(name), list_words(names));
  }
  fail_input("there is no command {}. {}", in_quotes(name), suggest_word(name, names));
}

int run_subcommand(const Command& program, std::span<const Command> commands,
                   std::span<char*> words) {
  if (words.empty()) {
    print_to_stderr(program_help(program, commands));
    return 2;
  }
  const std::string_view first = words.front();
  if (first == "--version") return print_version(program);
  if (first != "help" && first != "--help" && first != "-h") {
    return run_command(program, find_command(commands, first), words.subspan(1));
  }
  print(words.size() == 1 ? program_help(program, commands)
                          : command_help(find_command(commands, words[1]),
                                         fmt::format("{} {}", program.name, words[1])));
  return 0;
}

int print_description(const Command& program, std::span<const Command> commands,
                      std::span<char*> words) {
  if (words.front() == std::string_view("--man")) {
    print(man_page(program, commands));
  } else {
    if (words.size() != 2) fail_input("--completion takes one shell: bash, zsh or fish.");
    print(completion_script(program, commands, words[1]));
  }
  return 0;
}

}  // namespace

int run_program(const Command& program, int argc, char** argv, std::span<const Command> commands) {
  const auto report = [&](std::string_view message) {
    print_to_stderr(fmt::format("{}: error: {}\n", program.name, message));
  };
  survive_failed_writes();
  gpu::keep_devices_current(true);
  try {
    const std::span<char*> words = std::span(argv, static_cast<size_t>(argc)).subspan(1);
    if (!words.empty() && asks_for_description(words.front())) {
      return print_description(program, commands, words);
    }
    return commands.empty() ? run_command(program, program, words)
                            : run_subcommand(program, commands, words);
  } catch (const Error& error) {
    end_if_interrupted();
    if (error.kind() != Error::Kind::cancelled) report(with_flags(error.marked()));
    return error.kind() == Error::Kind::input ? 2 : 1;
  } catch (const std::bad_alloc&) {
    report("out of memory. Ask for a smaller job, or close other programs.");
  } catch (const std::exception& error) {
    report(error.what());
  }
  return 1;
}

}  // namespace craton::cli
