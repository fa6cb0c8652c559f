#include "host/formats/json/parse_json.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/base/words.h"

namespace craton {
namespace {

/// Copying or printing a value recurses, so the depth is checked before any is built.
void check_json_depth(std::string_view text) {
  constexpr int deepest = 32;
  int depth = 0;
  bool is_quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') is_quoted = !is_quoted;
    if (is_quoted) {
      if (letter == '\\') ++i;
    } else if (letter == ']' || letter == '}') {
      depth = std::max(depth - 1, 0);
    } else if ((letter == '[' || letter == '{') && ++depth > deepest) {
      fail_input("its JSON is nested over {} deep.", deepest);
    }
  }
}

}  // namespace

ParsedJson parse_json(std::string_view text) {
  check_json_depth(text);
  try {
    return ParsedJson::parse(text);
  } catch (const ParsedJson::parse_error& error) {
    if (error.byte > text.size()) fail_input("its JSON ends too soon. Is the file cut short?");
    const size_t place = std::max<size_t>(error.byte, 1) - 1;
    fail_input("line {} is not valid JSON, at {}.",
               1 + std::ranges::count(text.substr(0, place), '\n'),
               in_quotes(text.substr(place, 24)));
  } catch (const ParsedJson::exception&) {
    fail_input("its JSON holds a number that is too large.");
  }
}

const ParsedJson& member_of(const ParsedJson& object, const char* key) {
  static const ParsedJson missing;
  const auto found = object.find(key);
  return found == object.end() ? missing : *found;
}

}  // namespace craton
