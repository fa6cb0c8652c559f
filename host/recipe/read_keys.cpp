#include "host/recipe/read_keys.h"

#include <charconv>
#include <cmath>

#include "host/base/words.h"
#include "host/recipe/check_values.h"

namespace craton {
namespace {

using Type = Node::Type;

std::string describe_node(const Node& node) {
  switch (node.type) {
    case Type::boolean:
      return node.integer != 0 ? "true" : "false";
    case Type::integer:
      return std::to_string(node.integer);
    case Type::real:
      return fmt::format("{}", node.real);
    case Type::text:
      return "the text " + in_quotes(node.text);
    case Type::date:
      return "a date or time";
    case Type::array:
      return fmt::format("a list of {}", node.children.size());
    case Type::table:
      break;
  }
  return "a table";
}

/// Reads one node into whichever type of value it is called with.
struct ValueReader {
  const Field& field;
  const Node& node;
  const KeyPath& path;

  [[noreturn]] void fail(std::string_view remedy) const {
    fail_key(path, "{} does not fit here. Write {}.", describe_node(node), remedy);
  }

  void expect(Type type, std::string_view remedy) const {
    if (node.type != type) fail(remedy);
  }

  template <class Number, size_t count>
  void read_numbers(std::array<Number, count>& numbers, std::string_view form) const {
    if (node.type != Type::array || node.children.size() != count) {
      const bool is_long = node.children.size() > count;
      fail(fmt::format("{}{}", form, is_long ? ", with points for decimal commas" : ""));
    }
    for (size_t i = 0; i < count; ++i) ValueReader{field, node.children[i], path}(numbers.at(i));
  }

  void operator()(bool& value) const {
    expect(Type::boolean, "true or false");
    value = node.integer != 0;
  }

  void operator()(double& value) const {
    if (node.type == Type::text && parse_number(node.text)) fail("the number without quotes");
    if (node.type != Type::integer) expect(Type::real, "a number, such as 4000 or 0.5");
    value = node.real;
  }

  void operator()(int64_t& value) const {
    double real = 0;
    (*this)(real);
    check_number(field.quantity, real, path);
    if (node.type == Type::real && (real != std::floor(real) || std::abs(real) > 0x1p53)) {
      fail("a whole number that fits in 64 bits, in plain digits");
    }
    value = node.type == Type::real ? static_cast<int64_t>(real) : node.integer;
  }

  void operator()(int& value) const {
    int64_t wide = 0;
    (*this)(wide);
    value = static_cast<int>(wide);
  }

  void operator()(std::string& value) const {
    expect(Type::text, "text in quotes");
    value = node.text;
  }

  void operator()(std::filesystem::path& value) const {
    expect(Type::text, "a file's path in quotes");
    value = node.text;
  }

  void operator()(Range& value) const {
    std::array<double, 2> ends{};
    read_numbers(ends, "two numbers as [min, max]");
    value = {ends[0], ends[1]};
  }

  void operator()(Triple& value) const { read_numbers(value, "three numbers as [x, y, z]"); }
  void operator()(PixelSize& value) const { read_numbers(value, "two numbers as [width, height]"); }

  void operator()(Numbers& values) const {
    const bool is_list = node.type == Type::array;
    values.assign(is_list ? node.children.size() : 1, 0);
    for (size_t i = 0; i < values.size(); ++i)
      ValueReader{field, is_list ? node.children[i] : node, path}(values[i]);
  }

  void operator()(Places& places) const {
    constexpr std::string_view form = "a list of points, such as [[100, 200], [900, 260]]";
    expect(Type::array, form);
    // One point may go without the outer brackets.
    const bool is_bare = !node.children.empty() && node.children[0].type != Type::array;
    places.assign(is_bare ? 1 : node.children.size(), {});
    for (size_t i = 0; i < places.size(); ++i)
      ValueReader{field, is_bare ? node : node.children[i], path}.read_numbers(places[i], form);
  }

  void operator()(Srgb& value) const {
    std::string_view digits = node.text;
    if (digits.starts_with('#')) digits.remove_prefix(1);
    const bool is_hex =
        digits.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
    if (!is_hex || (digits.size() != 6 && digits.size() != 3)) fail("a colour as \"#rrggbb\"");
    const size_t step = digits.size() / 3;
    for (size_t i = 0; i < 3; ++i) {
      const std::array<char, 2> pair{digits[i * step], digits[(i + 1) * step - 1]};
      std::from_chars(pair.data(), std::to_address(pair.end()), value.at(i), 16);
    }
  }

  void operator()(const Choice& choice) const {
    expect(Type::text, list_words(choice.names) + ", in quotes");
    try {
      choice.choose(find_word(node.text, choice.names));
    } catch (const Error& error) {
      throw KeyError(path, error.what());
    }
  }

  void operator()(const Table& table) const { read_table(table, node, path); }

  void operator()(const TableList& list) const {
    expect(Type::array, fmt::format("[[{}]], with two brackets, above each entry", field.name));
    check_entry_count(field, node.children.size(), path);
    while (list.size() > 0) list.erase(list.size() - 1);
    for (const Node& entry : node.children) {
      list.insert(list.size());
      read_table(list.at(list.size() - 1), entry, path / entry.key);
    }
  }
};

/// Where in a recipe a key of this name belongs, for one that is in the wrong table.
std::string home_of(std::string_view key) {
  Recipe recipe;
  const Fields top = fields_of(recipe);
  if (const Field* field = find_field(top, key)) {
    const Field::Value value = field->value();
    if (std::holds_alternative<Table>(value)) return fmt::format("in a header, [{}]", key);
    if (std::holds_alternative<TableList>(value)) return fmt::format("in a header, [[{}]]", key);
    return "at the top, above the first header";
  }
  const auto home_in = [&](const Field& field) -> std::string {
    const Field::Value value = field.value();
    if (const auto* list = std::get_if<TableList>(&value)) {
      list->insert(0);
      if (find_field(list->at(0).fields(), key) != nullptr) {
        return fmt::format("under [[{}]]", field.name);
      }
    } else if (const auto* table = std::get_if<Table>(&value)) {
      if (find_field(table->fields(), key) != nullptr) return fmt::format("under [{}]", field.name);
    }
    return "";
  };
  for (const char* likeliest : {"surface", "layer", "color"}) {
    if (std::string home = home_in(*find_field(top, likeliest)); !home.empty()) return home;
  }
  for (const Field& field : top) {
    if (std::string home = home_in(field); !home.empty()) return home;
  }
  return "";
}

[[noreturn]] void fail_missing(const Field& field, const KeyPath& path) {
  const Field::Value value = field.value();
  if (const auto* table = std::get_if<Table>(&value)) {
    for (const Field& inner : table->fields()) {
      if (inner.is_required) fail_missing(inner, path / field.name);
    }
  }
  const auto* choice = std::get_if<Choice>(&value);
  fail_key(path / field.name, "this key is missing. Add {} = \"{}\" under {}{}.", field.name,
           choice != nullptr ? choice->names.front() : "...",
           path.size() == 1 ? "[" + path[0] + "]" : "its header",
           choice != nullptr ? " (it takes " + list_words(choice->names) + ")" : "");
}

}  // namespace

void read_field(const Field& field, const Node& node, const KeyPath& path) {
  field.visit(ValueReader{field, node, path});
  check_field(field, path);
}

void merge_table(const Table& table, const Node& node, const KeyPath& path) {
  const Fields fields = table.fields();
  if (node.type != Type::table) {
    fail_key(path, "{} does not fit here. Write a table: one [header], or {{ {} = ... }}.",
             describe_node(node), fields.front().name);
  }
  // Read the name first, so that an error in any other key can name the entry.
  const Node* const name = node.find("name");
  const Field* const name_field = find_field(fields, "name");
  if (name != nullptr && name_field != nullptr) read_field(*name_field, *name, path / "name");

  for (const Node& child : node.children) {
    const Field* const field = find_field(fields, child.key);
    if (field == nullptr) fail_unknown_key(fields, child.key, path);
    read_field(*field, child, path / child.key);
  }
}

void read_table(const Table& table, const Node& node, const KeyPath& path) {
  merge_table(table, node, path);
  for (const Field& field : table.fields()) {
    if (field.is_required && node.find(field.name) == nullptr) fail_missing(field, path);
  }
}

void fail_unknown_key(const Fields& fields, std::string_view key, const KeyPath& path) {
  const std::vector<std::string_view> names = field_names(fields);
  const std::string home = home_of(key);
  if (!home.empty() && !nearest_word(key, names)) {
    fail_key(path / key, "this table has no such key. Move it: it belongs {}.", home);
  }
  fail_key(path / key, "there is no such key. {}", suggest_word(key, names));
}

}  // namespace craton
