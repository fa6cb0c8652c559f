#include "host/recipe/document.h"

#include <algorithm>
#include <tuple>

#include <toml++/toml.h>

namespace craton {
namespace {

// The recursion is as deep as the text is nested, which `screen_syntax` has limited.
Node to_node(const toml::node& source, std::string key) {
  Node node{.type = Node::Type::date, .key = std::move(key), .line = source.source().begin.line};
  if (const auto* table = source.as_table()) {
    node.type = Node::Type::table;
    for (const auto& [name, child] : *table) {
      node.children.push_back(to_node(child, std::string(name.str())));
    }
    std::ranges::sort(node.children, {},
                      [](const Node& child) { return std::tie(child.line, child.key); });
  } else if (const auto* array = source.as_array()) {
    node.type = Node::Type::array;
    for (const toml::node& child : *array) {
      node.children.push_back(to_node(child, std::to_string(node.children.size())));
    }
  } else if (const auto* boolean = source.as_boolean()) {
    node.type = Node::Type::boolean;
    node.integer = boolean->get() ? 1 : 0;
  } else if (const auto* integer = source.as_integer()) {
    node.type = Node::Type::integer;
    node.integer = integer->get();
    node.real = static_cast<double>(node.integer);
  } else if (const auto* real = source.as_floating_point()) {
    node.type = Node::Type::real;
    node.real = real->get();
  } else if (const auto* text = source.as_string()) {
    node.type = Node::Type::text;
    node.text = text->get();
  }
  return node;
}

}  // namespace

const Node* Node::find(std::string_view child_key) const {
  const auto found = std::ranges::find(children, child_key, &Node::key);
  return found == children.end() ? nullptr : &*found;
}

Node parse_document(std::string_view text, std::string_view name) {
  screen_syntax(text, name);
  try {
    return to_node(toml::parse(text), "");
  } catch (const toml::parse_error& error) {
    fail_syntax(text, name, error.source().begin.line, error.description());
  }
}

}  // namespace craton
