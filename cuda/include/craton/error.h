// The one exception that Craton throws, and how its messages and warnings name options.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace craton {

/// A *marked* message has this byte before and after each option that it names, such as
/// `max_error`. No file name or recipe can hold it, so the user's own text is never taken for an
/// option.
inline constexpr char option_mark = '\0';

/// A marked message with each option replaced by `spell(name)`, such as a program's flag for it.
/// A prefix tells apart fields of one name, as in "heightmap.encoding".
template <class Spell>
std::string spell_options(std::string_view marked, const Spell& spell) {
  std::string text;
  while (true) {
    const size_t start = marked.find(option_mark);
    const size_t end = marked.find(option_mark, start + 1);
    if (end == std::string_view::npos) return text.append(marked);
    text.append(marked.substr(0, start)).append(spell(marked.substr(start + 1, end - start - 1)));
    marked.remove_prefix(end + 1);
  }
}

/// The same with each option as the name of its field, in backticks.
inline std::string spell_options(std::string_view marked) {
  return spell_options(marked, [](std::string_view name) {
    return std::string("`").append(name.substr(name.rfind('.') + 1)) + '`';
  });
}

/// `what()` is a whole message for the user: the cause, where it lies, and the remedy.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    input,      ///< A bad recipe, option or input file.
    system,     ///< The disk, the GPU or the memory failed.
    cancelled,  ///< The caller asked to stop.
  };

  Error(Kind kind, const std::string& message)
      : std::runtime_error(spell_options(message)),
        kind_(kind),
        marked_(std::make_shared<std::string>(message)) {}
  // There is no move, which would leave no message.
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;

  [[nodiscard]] Kind kind() const noexcept { return kind_; }
  /// The message for `spell_options`.
  [[nodiscard]] const std::string& marked() const noexcept { return *marked_; }

 private:
  Kind kind_;
  std::shared_ptr<const std::string> marked_;  ///< Shared, so that a copy cannot throw.
};

}  // namespace craton
