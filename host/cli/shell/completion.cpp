// Completion scripts for bash, zsh and fish, from the descriptions of a program's flags.
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/base/words.h"
#include "host/cli/shell/help.h"

namespace craton::cli {
namespace {

/// A command's flags, and the --help that all commands have.
std::vector<Flag> flags_to_offer(const Command& command) {
  std::vector<Flag> flags;
  for (const FlagGroup& group : command.groups) {
    flags.insert(flags.end(), group.flags.begin(), group.flags.end());
  }
  flags.push_back({"--help", "", "Print the options."});
  return flags;
}

bool takes_path(const Flag& flag) {
  return flag.names == "SOURCE" || flag.value.starts_with("FILE") || flag.value == "DIR";
}

std::string choices_of(const Flag& flag) {
  return fmt::format("{}", fmt::join(flag.choices, " "));
}

/// Puts `before` ahead of each of the `special` letters.
std::string escaping(std::string_view text, std::string_view special, std::string_view before) {
  std::string escaped;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) escaped += before;
    escaped += letter;
  }
  return escaped;
}

/// The body of a bash function that sets `words` and `paths` from `previous` and `current`.
std::string bash_rules(const Command& command) {
  const auto offer = [](const Flag& flag) {
    return fmt::format("words='{}' paths={}", choices_of(flag), takes_path(flag) ? "yes" : "no");
  };
  std::string values;
  std::string positional = "words=$flags";
  std::vector<std::string_view> names;
  for (const Flag& flag : flags_to_offer(command)) {
    if (flag.is_positional()) {
      positional = offer(flag);
      continue;
    }
    const std::vector<std::string_view> own = split(flag.names, ',');
    names.insert(names.end(), own.begin(), own.end());
    if (!flag.value.empty()) {
      values += fmt::format("        {}) {} ;;\n", fmt::join(own, " | "), offer(flag));
    }
  }
  return fmt::format(
      "      flags='{}'\n      case $previous in\n{}"
      "        *) if [[ $current == -* ]]; then words=$flags; else {}; fi ;;\n      esac\n",
      fmt::join(names, " "), values, positional);
}

std::string bash_script(const Command& program, std::span<const Command> commands) {
  std::string cases;
  std::string names;
  for (const Command& command : commands) {
    names += fmt::format("{} ", command.name);
    cases += fmt::format("    *:{})\n{}      ;;\n", command.name, bash_rules(command));
  }
  cases = commands.empty()
              ? fmt::format("    *)\n{}      ;;\n", bash_rules(program))
              : fmt::format("    1:*) words='{}--help --version' ;;\n{}", names, cases);
  return fmt::format(R"bash(# bash completion for {0}
_{0}() {{
  local current=$2 previous=$3 flags words='' paths=no
  [[ $previous != = ]] || previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  case $COMP_CWORD:${{COMP_WORDS[1]}} in
{1}  esac
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$current"
    [[ $paths == no ]] || compgen -f -- "$current"
  )
}}
complete -o filenames -F _{0} {0}
)bash",
                     program.name, cases);
}

std::string zsh_quoted(std::string_view text) {
  return fmt::format("\"{}\"", escaping(text, "\"$`\\", "\\"));
}

std::string zsh_arguments(const Command& command) {
  std::string call = "_arguments";
  for (const Flag& flag : flags_to_offer(command)) {
    std::string action = flag.choices.empty() ? " " : fmt::format("({})", choices_of(flag));
    if (takes_path(flag)) {
      action =
          flag.choices.empty() ? "_files" : fmt::format("{{compadd {}; _files}}", choices_of(flag));
    }
    if (flag.is_positional()) {
      call += " \\\n      " + zsh_quoted(fmt::format(":{}:{}", flag.names, action));
      continue;
    }
    const std::string value = flag.value.empty() ? "" : fmt::format(":{}:{}", flag.value, action);
    for (const std::string_view name : split(flag.names, ',')) {
      const bool takes_equals = name.starts_with("--") && !value.empty();
      call += " \\\n      " + zsh_quoted(fmt::format("*{}{}[{}]{}", name, takes_equals ? "=" : "",
                                                     escaping(flag.help, "[]", "\\"), value));
    }
  }
  return call;
}

std::string zsh_script(const Command& program, std::span<const Command> commands) {
  if (commands.empty())
    return fmt::format("#compdef {}\n{}\n", program.name, zsh_arguments(program));
  std::string summaries;
  std::string cases;
  for (const Command& command : commands) {
    summaries +=
        fmt::format("    {}\n", zsh_quoted(fmt::format("{}:{}", command.name, command.summary)));
    cases += fmt::format("  {})\n    {}\n    ;;\n", command.name, zsh_arguments(command));
  }
  return fmt::format(R"zsh(#compdef {}
if ((CURRENT == 2)); then
  local summaries=(
{}  )
  _describe command summaries
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)zsh",
                     program.name, summaries, cases);
}

std::string fish_quoted(std::string_view text) {
  return fmt::format("'{}'", escaping(text, "'\\", "\\"));
}

/// Each line begins with `start`.
std::string fish_rules(const Command& command, const std::string& start) {
  std::string rules;
  for (const Flag& flag : flags_to_offer(command)) {
    rules += start;
    if (!flag.is_positional()) {
      for (const std::string_view name : split(flag.names, ',')) {
        rules += name.starts_with("--") ? fmt::format(" -l {}", name.substr(2))
                                        : fmt::format(" -s {}", name.substr(1));
      }
      rules += " -d " + fish_quoted(flag.help);
    }
    if (!flag.value.empty()) rules += takes_path(flag) ? " -r" : " -x";
    if (takes_path(flag)) rules += " -F";
    if (!flag.choices.empty()) rules += " -a " + fish_quoted(choices_of(flag));
    rules += '\n';
  }
  return rules;
}

std::string fish_script(const Command& program, std::span<const Command> commands) {
  const std::string start = fmt::format("complete -c {}", program.name);
  std::string script = fmt::format("# fish completion for {}\n{} -f\n", program.name, start);
  if (commands.empty()) return script + fish_rules(program, start);
  for (const Command& command : commands) {
    script += fmt::format("{} -n __fish_use_subcommand -a {} -d {}\n", start, command.name,
                          fish_quoted(command.summary));
    script += fish_rules(
        command, fmt::format("{} -n '__fish_seen_subcommand_from {}'", start, command.name));
  }
  return script;
}

}  // namespace

std::string completion_script(const Command& program, std::span<const Command> commands,
                              std::string_view shell) {
  constexpr std::array<std::string_view, 3> shells{"bash", "zsh", "fish"};
  constexpr std::array writers{bash_script, zsh_script, fish_script};
  return writers.at(find_word(shell, shells))(program, commands);
}

}  // namespace craton::cli
