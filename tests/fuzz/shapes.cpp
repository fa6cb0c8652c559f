#include <cmath>

#include "host/base/decode.h"
#include "host/formats/model/model.h"
#include "host/formats/vector/read_geojson.h"
#include "tests/fuzz/fuzz.h"

namespace craton::fuzz {
namespace {

void read_as_geojson(std::string_view text, bool on_sphere) {
  for (const MapShape& shape : parse_geojson(text, on_sphere)) {
    require(!shape.paths.empty(), "a shape has a path");
    for (const std::vector<MapVertex>& path : shape.paths) {
      require(!path.empty(), "a path has a vertex");
      for (const auto& [place, height] : path)
        require(std::isfinite(place[0] + place[1] + height.value_or(0)), "a vertex is finite");
    }
  }
}

void read_as_model(std::string_view json, std::string_view binary) {
  Bytes file = bytes_of(uint32_t{0x46546c67}, uint32_t{2}, uint32_t{0},
                        static_cast<uint32_t>(json.size()), uint32_t{0});
  append_bytes(file, text_bytes(json));
  append_values(file, uint64_t{0});
  append_bytes(file, text_bytes(binary));
  const Model model = parse_glb_model(file);
  for (const ModelPart& part : model.parts) {
    require(part.image < std::ssize(model.images), "a part's image exists");
    for (const uint32_t index : part.indices)
      require(index < part.vertices.size(), "a triangle's vertices exist");
  }
  require(std::isfinite(outline_of(model).crown_area), "the outline is finite");
}

}  // namespace

void shapes(std::string_view bytes) {
  is_accepted([&] { parse_glb_model(text_bytes(bytes)); });
  const std::string json = decode_text(take_part(bytes));
  for (const bool on_sphere : {false, true}) is_accepted([&] { read_as_geojson(json, on_sphere); });
  is_accepted([&] { read_as_model(json, bytes); });
}

}  // namespace craton::fuzz
