// What each fuzzer does with an input. It must be accepted with a sound result, or be refused with
// an input Error. Anything else ends the program, and libFuzzer keeps the input.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "craton/error.h"

namespace craton::fuzz {

/// A recipe. After a line "%%", each line is a KEY=VALUE for `--set`.
void recipe(std::string_view bytes);
/// A list of points. Its first line is also tried as the value of each kind of flag.
void points(std::string_view bytes);
/// A digit for the kind of file, a byte of options, and the file. After a line "%%" comes its
/// sidecar, and after another its .prj file.
void heightmap(std::string_view bytes);
/// JSON, which is tried as GeoJSON and as a model. After a line "%%" come the model's binary data.
void shapes(std::string_view bytes);

inline void require(bool holds, const char* claim) {
  if (holds) return;
  (void)std::fprintf(stderr, "It is not true that %s.\n", claim);
  std::abort();
}

template <class Action>
bool is_accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::input) throw;
    require(std::string_view(error.what()).size() > 5, "a refusal gives its reason");
    return false;
  }
}

/// Removes all up to `end` from `bytes`, and returns it.
inline std::string_view take_part(std::string_view& bytes, std::string_view end = "\n%%\n") {
  const std::string_view part = bytes.substr(0, bytes.find(end));
  bytes.remove_prefix(part.size() == bytes.size() ? part.size() : part.size() + end.size());
  return part;
}

}  // namespace craton::fuzz
