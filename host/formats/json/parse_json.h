// JSON from a user's file. It is slow to compile, so no other header includes it.
#pragma once

#include <string_view>

#include <nlohmann/json.hpp>

namespace craton {

/// Its keys are sorted, since keeping their order would make a large object slow to read.
using ParsedJson = nlohmann::json;

/// Throws an input Error, with the line, for bad syntax or for nesting over 32 deep.
ParsedJson parse_json(std::string_view text);

/// Null if `object` is no object, or lacks the key.
const ParsedJson& member_of(const ParsedJson& object, const char* key);

}  // namespace craton
