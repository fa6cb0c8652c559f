#include "host/recipe/check_values.h"

#include <algorithm>
#include <cmath>

#include "host/base/decode.h"
#include "host/base/words.h"

namespace craton {
namespace {

constexpr size_t max_name_bytes = 200;
/// A range any narrower would make its reciprocal, and so a gradient, overflow.
constexpr double min_range_width = 1e-6;

struct ValueChecker {
  const Field& field;
  const KeyPath& path;

  void check_text(std::string_view text) const {
    if (std::ranges::any_of(text, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; })) {
      fail_key(path, "{} holds a control character. Remove it, and write any \\ as /.",
               in_quotes(text));
    }
  }

  void operator()(bool /*value*/) const {}
  void operator()(const Srgb& /*value*/) const {}
  void operator()(double value) const { check_number(field.quantity, value, path); }
  void operator()(int value) const { (*this)(static_cast<double>(value)); }
  void operator()(int64_t value) const { (*this)(static_cast<double>(value)); }
  void operator()(const std::filesystem::path& value) const { check_text(value.string()); }

  template <class Number, size_t count>
  void operator()(const std::array<Number, count>& numbers) const {
    for (const Number number : numbers) (*this)(number);
  }

  template <class Entry>
  void operator()(const std::vector<Entry>& entries) const {
    for (const Entry& entry : entries) (*this)(entry);
  }

  void operator()(const std::string& name) const {
    check_text(name);
    if (name.size() > max_name_bytes) {
      fail_key(path, "the name is over {} bytes long. Shorten it.", max_name_bytes);
    }
    if (decode_text(name) != name) fail_key(path, "the name is not plain UTF-8. Retype it.");
  }

  void operator()(const Range& range) const {
    (*this)(range.min);
    (*this)(range.max);
    if (range.min > range.max && !field.quantity.reversible) {
      fail_key(path, "[{}, {}] runs backward. Put the lower end first.", range.min, range.max);
    }
    if (range.min == range.max || std::abs(range.max - range.min) < min_range_width) {
      fail_key(path, "[{}, {}] is empty. Move its ends at least {:f} apart.", range.min, range.max,
               min_range_width);
    }
  }

  void operator()(const Choice& choice) const {
    if (choice.index >= choice.names.size()) {
      fail_key(path, "the value is unknown. Use {}.", list_words(choice.names));
    }
  }

  void operator()(const Table& table) const {
    for (const Field& inner : table.fields()) check_field(inner, path / inner.name);
  }

  void operator()(const TableList& list) const {
    check_entry_count(field, list.size(), path);
    for (size_t i = 0; i < list.size(); ++i) ValueChecker{field, path / i}(list.at(i));
  }
};

}  // namespace

void check_format(int64_t format) {
  if (format > Recipe{}.format) {
    fail_key({"format"},
             "the recipe has format {}, and this Craton reads only up to {}. Update Craton.",
             format, Recipe{}.format);
  }
}

void check_number(const Quantity& quantity, double number, const KeyPath& path) {
  if (quantity.open_ended && std::isinf(number)) return;
  const double size = quantity.either_sign ? std::abs(number) : number;
  if (size >= quantity.limits.min && size <= quantity.limits.max) return;
  fail_key(path, "{} is {}. Use {:.8g} to {:.8g}{}{}{}{}.", number,
           std::isnan(number) ? "not a number" : "out of range", quantity.limits.min,
           quantity.limits.max, quantity.unit.empty() ? "" : " ", quantity.unit,
           quantity.either_sign ? ", of either sign" : "",
           quantity.open_ended ? ", or -inf or inf for no limit" : "");
}

void check_entry_count(const Field& list, size_t count, const KeyPath& path) {
  const auto limit = static_cast<size_t>(list.quantity.limits.max);
  if (count > limit) {
    fail_key(path / limit, "there are {} [[{}]] entries, and the limit is {}. Remove some.", count,
             list.name, limit);
  }
}

void check_field(const Field& field, const KeyPath& path) {
  if (field.is_set()) field.visit(ValueChecker{field, path});
}

}  // namespace craton
