#include <string>

#include "craton/recipe_io.h"
#include "host/base/decode.h"
#include "tests/fuzz/fuzz.h"

namespace craton::fuzz {
namespace {

void check_decoding(std::string_view bytes) {
  const size_t piece = bytes.size() % 61 + 1;
  std::string text;
  TextDecoder decoder;
  for (size_t at = 0; at < bytes.size(); at += piece) decoder.decode(bytes.substr(at, piece), text);
  decoder.finish(text);
  require(text == decode_text(bytes), "text decodes alike in pieces of any size");
  require(decode_text("utf8" + text) == "utf8" + text, "decoded text is clean UTF-8");
}

}  // namespace

void recipe(std::string_view bytes) {
  const std::string_view text = take_part(bytes);
  check_decoding(text);
  Recipe parsed;
  if (!is_accepted([&] { parsed = parse_recipe(text); })) return;

  while (!bytes.empty()) {
    std::string_view value = take_part(bytes, "\n");
    const std::string_view key = take_part(value, "=");
    const Recipe before = parsed;
    if (is_accepted([&] { set_recipe_key(parsed, key, value); })) continue;
    require(parsed == before, "a refused setting changes nothing");
  }
  if (!is_accepted([&] { validate(parsed); })) return;
  require(parse_recipe(write_recipe(parsed)) == parsed, "a written recipe reads back the same");
}

}  // namespace craton::fuzz
