#include "host/recipe/write.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "craton/recipe_io.h"

namespace craton {
namespace {

using Parts = std::vector<std::string>;

Fields changed_fields(const Table& table) {
  const Fields defaults = table.defaults();
  Fields changed;
  for (const Field& field : table.fields()) {
    if (field.is_required || !field.equals(*find_field(defaults, field.name))) {
      changed.push_back(field);
    }
  }
  return changed;
}

std::string assignment(const Field& field) {
  return fmt::format("{} = {}", field.name, write_value(field));
}

Parts assignments(const Table& table) {
  Parts parts;
  for (const Field& field : changed_fields(table)) parts.push_back(assignment(field));
  return parts;
}

std::string section(const std::string& header, const Table& table) {
  Parts lines = assignments(table);
  lines.insert(lines.begin(), header);
  return fmt::format("\n{}\n", fmt::join(lines, "\n"));
}

struct ValueWriter {
  /// fmt gives the shortest digits that read back as the same number.
  template <class Scalar>
    requires std::is_arithmetic_v<Scalar>
  std::string operator()(Scalar value) const {
    return fmt::format("{}", value);
  }

  std::string operator()(const std::string& text) const {
    std::string quoted = "\"";
    for (const char letter : text) {
      if (letter == '"' || letter == '\\') quoted += '\\';
      const bool is_control = static_cast<unsigned char>(letter) < ' ' || letter == '\x7f';
      quoted += is_control ? fmt::format("\\u{:04x}", int{letter}) : std::string(1, letter);
    }
    return quoted + '"';
  }

  std::string operator()(const std::filesystem::path& path) const { return (*this)(path.string()); }
  std::string operator()(const Range& ends) const {
    return fmt::format("[{}, {}]", ends.min, ends.max);
  }
  template <class Number, size_t count>
  std::string operator()(const std::array<Number, count>& numbers) const {
    return fmt::format("[{}]", fmt::join(numbers, ", "));
  }

  std::string operator()(const Numbers& numbers) const {
    return numbers.size() == 1 ? (*this)(numbers[0])
                               : fmt::format("[{}]", fmt::join(numbers, ", "));
  }
  std::string operator()(const Places& places) const {
    Parts parts;
    for (const auto& place : places) parts.push_back((*this)(place));
    return fmt::format("[{}]", fmt::join(parts, ", "));
  }

  std::string operator()(const Srgb& color) const {
    return fmt::format("\"#{:02x}{:02x}{:02x}\"", color[0], color[1], color[2]);
  }

  std::string operator()(const Choice& choice) const {
    const bool is_known = choice.index < choice.names.size();
    return fmt::format("\"{}\"", is_known ? choice.names[choice.index] : "");
  }

  std::string operator()(const Table& table) const {
    const Parts parts = assignments(table);
    return parts.empty() ? "{}" : fmt::format("{{ {} }}", fmt::join(parts, ", "));
  }

  std::string operator()(const TableList& list) const {
    Parts entries;
    for (size_t i = 0; i < list.size(); ++i) entries.push_back((*this)(list.at(i)));
    return fmt::format("[{}]", fmt::join(entries, ", "));
  }
};

}  // namespace

std::string write_value(const Field& field) {
  return field.visit(ValueWriter{});
}

std::string write_recipe(const Recipe& recipe) {
  Recipe copy = recipe;  // Fields can write, so they need a recipe that may change.
  std::string top = fmt::format("format = {}\n", recipe.format);
  std::string sections;
  for (const Field& field : changed_fields(table_of(copy))) {
    const Field::Value value = field.value();
    if (const auto* table = std::get_if<Table>(&value)) {
      sections += section(fmt::format("[{}]", field.name), *table);
    } else if (const auto* list = std::get_if<TableList>(&value)) {
      for (size_t i = 0; i < list->size(); ++i) {
        sections += section(fmt::format("[[{}]]", field.name), list->at(i));
      }
    } else if (field.name != "format") {
      top += assignment(field) + "\n";
    }
  }
  return top + sections;
}

}  // namespace craton
