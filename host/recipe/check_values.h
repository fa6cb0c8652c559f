// Whether values lie within their keys' limits. Each function throws a KeyError if not.
#pragma once

#include "host/recipe/field.h"
#include "host/recipe/key_error.h"

namespace craton {

void check_format(int64_t format);
void check_number(const Quantity& quantity, double number, const KeyPath& path);
void check_entry_count(const Field& list, size_t count, const KeyPath& path);

/// The field's value, and every value inside it.
void check_field(const Field& field, const KeyPath& path);

}  // namespace craton
