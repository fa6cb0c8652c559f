// The built-in recipes, embedded from the TOML files beside this one.
#include <utility>
#include <vector>

#include "craton/recipe_io.h"
#include "host/base/error.h"
#include "host/base/words.h"

namespace craton {
namespace {

std::vector<Preset> embedded_presets() {
  const std::vector<std::pair<std::string_view, std::string_view>> files{
#include "presets.inc"
  };
  std::vector<Preset> all;
  for (const auto& [file_name, text] : files) {
    const std::string_view comment = text.substr(text.find('#') + 1);
    all.push_back({.name = file_name.substr(0, file_name.rfind('.')),
                   .summary = trim(comment.substr(0, comment.find('\n'))),
                   .text = text});
  }
  return all;
}

}  // namespace

std::span<const Preset> presets() {
  static const std::vector<Preset> all = embedded_presets();
  return all;
}

const Preset& find_preset(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Preset& preset : presets()) {
    if (same_word(preset.name, name)) return preset;
    names.push_back(preset.name);
  }
  fail_input("there is no preset called {}. {}", in_quotes(name), suggest_word(name, names));
}

}  // namespace craton
