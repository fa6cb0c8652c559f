// From parsed TOML into a recipe's fields.
#pragma once

#include "host/recipe/document.h"
#include "host/recipe/field.h"
#include "host/recipe/key_error.h"

namespace craton {

/// Each throws a KeyError for a value of the wrong type or out of range, or a key that is unknown
/// or missing.
void read_field(const Field& field, const Node& node, const KeyPath& path);
void read_table(const Table& table, const Node& node, const KeyPath& path);

/// Like `read_table`, for a table that has its required keys already.
void merge_table(const Table& table, const Node& node, const KeyPath& path);

/// Throws the KeyError for a `key` that is not among the `fields` of the table at `path`.
[[noreturn]] void fail_unknown_key(const Fields& fields, std::string_view key, const KeyPath& path);

}  // namespace craton
