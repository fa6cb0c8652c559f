#pragma once

#include "host/recipe/field.h"

namespace craton::test {

/// Calls `action` on every key, switching on the optional ones and giving each list one entry.
inline void for_each_key(const Table& table, const std::string& prefix,
                         const std::function<void(const Field&, const std::string& key)>& action) {
  for (const Field& field : table.fields()) {
    const std::string key = prefix + std::string(field.name);
    action(field, key);
    field.visit(Overloaded{
        [&](const Table& inner) { for_each_key(inner, key + ".", action); },
        [&](const TableList& list) {
          if (list.size() == 0) list.insert(0);
          for_each_key(list.at(0), key + ".0.", action);
        },
        [](const auto&) {},
    });
  }
}

}  // namespace craton::test
