// A program's man page, in roff, from the descriptions of its flags.
#include <fmt/core.h>

#include "craton/version.h"
#include "host/base/words.h"
#include "host/cli/shell/help.h"

namespace craton::cli {
namespace {

/// Text that roff shows as it is, even at the start of a line.
std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    if (letter == '\\') {
      escaped += "\\e";
    } else if (letter == '-') {
      escaped += "\\-";
    } else if (letter == '\'') {
      escaped += "\\(aq";
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

std::string roff_entry(std::string_view term, std::string_view value, std::string_view meaning) {
  return fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(term),
                     value.empty() ? "" : fmt::format(" \\fI{}\\fR", roff(value)), roff(meaning));
}

std::string roff_flags(const Command& command) {
  std::string text;
  for (const FlagGroup& group : command.groups) {
    text += fmt::format(".SS {}\n", roff(group.title));
    for (const Flag& flag : group.flags) text += roff_entry(flag.names, flag.value, flag.help);
  }
  return text;
}

std::string roff_examples(std::string_view heading, const Command& command) {
  if (command.examples.empty()) return "";
  std::string text = fmt::format("{}\n.nf\n", heading);
  for (const std::string_view line : split(trim(command.examples), '\n')) text += roff(line) + "\n";
  return text + ".fi\n";
}

std::string in_capitals(std::string_view name) {
  std::string capitals(name);
  for (char& letter : capitals) {
    if (letter >= 'a' && letter <= 'z') letter += 'A' - 'a';
  }
  return capitals;
}

}  // namespace

std::string man_page(const Command& program, std::span<const Command> commands) {
  const std::string name = roff(program.name);
  // With no date, so that equal programs have equal pages.
  std::string page = fmt::format(".TH {} 1 \"\" \"Craton " CRATON_VERSION
                                 "\"\n.ad l\n.nh\n.SH NAME\n{} \\- {}\n.SH SYNOPSIS\n",
                                 in_capitals(name), name, roff(program.summary));
  if (commands.empty()) page += fmt::format(".B {}\n{}\n", name, roff(synopsis_of(program)));
  for (const Command& command : commands) {
    page += fmt::format("{}.B {} {}\n{}\n", &command == commands.data() ? "" : ".br\n", name,
                        roff(command.name), roff(synopsis_of(command)));
  }

  page +=
      ".SH OPTIONS\n" + roff_entry("-h,--help", "", "Print the options.") +
      roff_entry("--version", "", "Print the version.") +
      roff_entry("--man", "", "Print this page, in roff.") +
      roff_entry("--completion", "SHELL", "Print the completion script for bash, zsh or fish.") +
      roff_flags(program) + roff_examples(".SH EXAMPLES", program);
  for (const Command& command : commands) {
    page += fmt::format(".SH {} {}\n{}\n{}{}", in_capitals(name), in_capitals(command.name),
                        roff(command.summary), roff_flags(command),
                        roff_examples(".SS Examples", command));
  }
  return page +
         ".SH EXIT STATUS\n0 on success, 2 for bad usage or input, and 1 for any other failure.\n"
         ".SH SEE ALSO\n.BR craton (1),\n.BR craton\\-mpi (1),\n.BR craton\\-view (1)\n.PP\n"
         "The manual, in\n.I share/doc/craton\nunder the installation's prefix.\n";
}

}  // namespace craton::cli
