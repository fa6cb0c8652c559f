// Changes one key of a recipe, as `--set KEY=VALUE` does.

#include "craton/recipe_io.h"
#include "host/base/decode.h"
#include "host/base/words.h"
#include "host/recipe/check_values.h"
#include "host/recipe/read_keys.h"

namespace craton {
namespace {

std::optional<Node> parse_value(std::string_view value) {
  try {
    Node document = parse_document(fmt::format("value = {}", value), "value");
    if (document.children.size() == 1) return std::move(document.children.front());
  } catch (const Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// Parses a command-line value for this field, allowing for missing quotes and brackets.
Node node_for(const Field& field, std::string_view value, const KeyPath& path) {
  const auto text = [&] { return Node{.type = Node::Type::text, .text = std::string(value)}; };
  const auto scalar = [](std::string_view word) {
    const std::optional<double> number = parse_number(word);
    if (std::optional<Node> node = parse_value(lower_case(word))) return *node;
    if (number) return Node{.type = Node::Type::real, .real = *number};
    return Node{.type = Node::Type::text, .text = std::string(word)};
  };
  const auto as_text = [&] {
    const std::optional<Node> node = parse_value(value);
    return node && node->type == Node::Type::text ? *node : text();
  };
  const auto as_list = [&](char separator) {
    const bool has_brackets = value.starts_with('[') && value.ends_with(']');
    const std::string_view inner = has_brackets ? value.substr(1, value.size() - 2) : value;
    Node list{.type = Node::Type::array};
    for (const std::string_view word : split(inner, separator))
      list.children.push_back(scalar(word));
    return list;
  };
  const auto as_table = [&] {
    if (const std::optional<Node> node = parse_value(value)) return *node;
    fail_key(path,
             "{} is not valid TOML. Write {{ key = 1, other = \"text\" }}, or set one key "
             "inside it at a time.",
             in_quotes(value));
  };
  return field.visit(Overloaded{
      [&](std::string&) { return as_text(); },
      [&](std::filesystem::path&) { return as_text(); },
      [&](Srgb&) { return as_text(); },
      [&](const Choice&) { return as_text(); },
      [&](Range&) { return as_list(','); },
      [&](Triple&) { return as_list(','); },
      [&](Numbers&) { return value == "[]" ? as_table() : as_list(','); },
      [&](Places&) {
        return value.find('[', 1) == std::string_view::npos && value != "[]" ? as_list(',')
                                                                             : as_table();
      },
      [&](PixelSize&) { return as_list(value.find('x') == std::string_view::npos ? ',' : 'x'); },
      [&](const Table&) { return as_table(); },
      [&](const TableList&) { return as_table(); },
      [&](const auto&) {
        if (value.find(',') == std::string_view::npos) return scalar(value);
        fail_key(path, "{} is not one value. If that is a decimal comma, write a point (0.5).",
                 in_quotes(value));
      },
  });
}

void set_in_table(const Table& table, std::string_view key, std::string_view value,
                  const KeyPath& path);

struct Entry {
  size_t position;
  size_t label_length;
};

/// The entry that `key` starts with: by its name, which may hold dots, or else by its position.
/// The position after the last is a new entry.
Entry find_entry(const TableList& list, std::string_view key, const KeyPath& path) {
  std::vector<std::string> names;
  std::optional<Entry> best;
  for (size_t i = 0; i < list.size(); ++i) {
    const std::string name = entry_name(list.at(i));
    if (name.empty()) continue;
    const bool matches = key == name || key.starts_with(name + ".");
    if (matches && (!best || name.size() > best->label_length)) best = {i, name.size()};
    names.push_back(name);
  }
  if (best) return *best;

  const std::string_view label = key.substr(0, key.find('.'));
  for (size_t i = 0; i <= list.size(); ++i) {
    if (label == std::to_string(i)) return {i, label.size()};
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  fail_key(path, "there is no entry {}. {}Positions count from 0, and {} adds an entry.",
           in_quotes(label), known.empty() ? "" : suggest_word(label, known) + " ", list.size());
}

void set_in_list(const Field& field, const TableList& list, std::string_view key,
                 std::string_view value, const KeyPath& path) {
  const auto [position, label_length] = find_entry(list, key, path);
  if (position == list.size()) list.insert(position);
  if (label_length < key.size()) {
    set_in_table(list.at(position), key.substr(label_length + 1), value, path / position);
  } else if (value.empty()) {
    list.erase(position);
  } else {
    merge_table(list.at(position), node_for(field, value, path / position), path / position);
  }
  check_entry_count(field, list.size(), path);
}

void set_in_table(const Table& table, std::string_view key, std::string_view value,
                  const KeyPath& path) {
  const std::string_view name = key.substr(0, key.find('.'));
  const Fields fields = table.fields();
  const Field* const field = find_field(fields, name);
  if (field == nullptr) fail_unknown_key(fields, name, path);

  if (name.size() < key.size()) {
    const std::string_view rest = key.substr(name.size() + 1);
    const bool stays_unset = value.empty() && !field->is_set();
    field->visit(Overloaded{
        [&](const Table& inner) { set_in_table(inner, rest, value, path / name); },
        [&](const TableList& list) { set_in_list(*field, list, rest, value, path / name); },
        [&](const auto&) { fail_key(path / name, "this key has no parts. Set it as a whole."); },
    });
    // `visit` set the optional table, but restoring one of its defaults must not switch it on.
    if (stays_unset) field->copy_from(*find_field(table.defaults(), name));
  } else if (!value.empty()) {
    const Node node = node_for(*field, value, path / name);
    field->visit(Overloaded{
        [&](const Table& inner) { merge_table(inner, node, path / name); },
        [&](const auto&) { read_field(*field, node, path / name); },
    });
  } else if (field->is_required) {
    fail_key(path / name, "this key has no default. Give it a value.");
  } else {
    field->copy_from(*find_field(table.defaults(), name));
  }
}

}  // namespace

void set_recipe_key(Recipe& recipe, std::string_view key, std::string_view value) {
  Recipe changed = recipe;
  try {
    set_in_table(table_of(changed), decode_text(trim(key)), decode_text(trim(value)), {});
  } catch (const KeyError& error) {
    fail_input("{}", error.describe(changed));
  }
  recipe = std::move(changed);
}

}  // namespace craton
