#include "host/recipe/field.h"

#include <algorithm>

namespace craton {

void Field::set_present(bool present) const {
  if (!is_optional() || present == is_set()) return;
  access_->renew(slot_, present);
  if (!present) return;
  std::visit(Overloaded{
                 [&](double* number) { *number = start_.min; },
                 [&](Range* range) { *range = start_; },
                 [&](PixelSize* size) { size->fill(static_cast<int64_t>(start_.min)); },
                 [](const auto&) {},
             },
             access_->value(slot_));
}

const Field* find_field(const Fields& fields, std::string_view name) {
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

std::vector<std::string_view> field_names(const Fields& fields) {
  std::vector<std::string_view> names(fields.size());
  std::ranges::transform(fields, names.begin(), &Field::name);
  return names;
}

std::string entry_name(const Table& entry) {
  const Fields fields = entry.fields();
  const Field* const name = find_field(fields, "name");
  return name == nullptr ? "" : *std::get<std::string*>(name->value());
}

}  // namespace craton
