// JSON whose keys keep their order. It is slow to compile, so no other header includes it.
#pragma once

#include <nlohmann/json.hpp>

namespace craton {

using Json = nlohmann::ordered_json;

}  // namespace craton
