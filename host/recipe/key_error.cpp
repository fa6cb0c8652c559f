#include "host/recipe/key_error.h"

#include <algorithm>

#include "host/base/words.h"
#include "host/recipe/field.h"

namespace craton {
namespace {

/// A path step, in quotes if it holds anything that could garble a message.
std::string shown_step(const std::string& step) {
  const std::string quoted = in_quotes(step);
  const bool is_plain = !step.empty() && quoted == '"' + step + '"';
  return is_plain ? step : quoted;
}

/// The entry's name if that is plain and unique, else its position.
std::string entry_label(const TableList& list, const std::string& position) {
  std::vector<std::string> names(list.size());
  for (size_t i = 0; i < names.size(); ++i) names[i] = entry_name(list.at(i));
  const double index = parse_number(position).value_or(-1);
  if (!(index >= 0 && index < static_cast<double>(names.size()))) return position;
  const std::string& name = names[static_cast<size_t>(index)];
  return shown_step(name) == name && std::ranges::count(names, name) == 1 ? name : position;
}

}  // namespace

std::string KeyError::describe(Recipe recipe) const {
  KeyPath steps = path_;
  if (steps.size() > 1) {
    const Fields fields = fields_of(recipe);
    const Field::Value value = find_field(fields, steps[0])->value();
    if (const auto* list = std::get_if<TableList>(&value)) steps[1] = entry_label(*list, steps[1]);
  }
  std::string key;
  for (const std::string& step : steps) key += (key.empty() ? "" : ".") + shown_step(step);
  return key.empty() ? what() : key + ": " + what();
}

}  // namespace craton
