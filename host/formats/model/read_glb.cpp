// Reads a binary glTF 2.0 file as a Model. Every index and offset is checked, and no other file is
// opened.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "cuda/math/lanes.h"
#include "host/base/error.h"
#include "host/base/input_file.h"
#include "host/base/words.h"
#include "host/formats/json/parse_json.h"
#include "host/formats/model/model.h"

namespace craton {
namespace {

template <class Value>
Value stored_at(ByteSpan bytes, size_t offset) {
  if (offset + sizeof(Value) > bytes.size()) fail_input("the file is cut short.");
  Value value;
  std::memcpy(&value, &bytes[offset], sizeof value);
  return value;
}

size_t count_in(const ParsedJson& object, const char* key, std::optional<size_t> otherwise = {}) {
  const ParsedJson& value = member_of(object, key);
  if (value.is_null() && otherwise) return *otherwise;
  if (!value.is_number_unsigned() || value > UINT32_MAX)
    fail_input("a \"{}\" is missing, or is no count.", key);
  return value.get<size_t>();
}

template <size_t Count>
std::array<double, Count> numbers_in(const ParsedJson& object, const char* key,
                                     const std::array<double, Count>& otherwise) {
  const ParsedJson& value = member_of(object, key);
  return value.is_null() ? otherwise : value.get<std::array<double, Count>>();
}

glm::dmat4 transform_of(const ParsedJson& node) {
  if (node.contains("matrix")) return glm::make_mat4(numbers_in<16>(node, "matrix", {}).data());
  const auto [x, y, z, w] = numbers_in<4>(node, "rotation", {0, 0, 0, 1});
  return glm::translate(glm::dmat4(1),
                        glm::make_vec3(numbers_in<3>(node, "translation", {}).data())) *
         glm::mat4_cast(glm::dquat(w, x, y, z)) *
         glm::scale(glm::dmat4(1), glm::make_vec3(numbers_in<3>(node, "scale", {1, 1, 1}).data()));
}

Vec3<float> finite_floats(const glm::dvec3& vector) {
  if (!(glm::length(vector) < 1e6))
    fail_input("a vertex is not finite, or lies over 1,000 km out.");
  return {static_cast<float>(vector.x), static_cast<float>(vector.y), static_cast<float>(vector.z)};
}

/// The area-weighted mean of the faces around each vertex.
void find_normals(ModelPart& part) {
  for (size_t first = 0; first < part.indices.size(); first += 3) {
    const auto corner = [&](size_t i) -> ModelVertex& {
      return part.vertices[part.indices[first + i]];
    };
    const Vec3<float> face =
        cross(corner(1).position - corner(0).position, corner(2).position - corner(0).position);
    for (size_t i = 0; i < 3; ++i) corner(i).normal = corner(i).normal + face;
  }
}

class GlbModelReader {
 public:
  explicit GlbModelReader(ByteSpan file) {
    if (stored_at<uint32_t>(file, 0) != 0x46546c67 || stored_at<uint32_t>(file, 4) != 2)
      fail_input("it is not a binary glTF 2.0 file. Export the model as .glb.");
    const size_t length = stored_at<uint32_t>(file, 12);
    if (20 + length > file.size()) fail_input("the file is cut short.");
    json_ = parse_json({reinterpret_cast<const char*>(file.data()) + 20, length});
    binary_ = file.subspan(std::min(28 + length, file.size()));
  }

  Model read() {
    for (const ParsedJson& name : member_of(json_, "extensionsRequired")) {
      if (name != "KHR_mesh_quantization" && !name.get<std::string>().starts_with("KHR_materials_"))
        fail_input("it needs the extension {}. Export it without that.",
                   in_quotes(name.get<std::string>()));
    }
    std::vector<std::pair<size_t, glm::dmat4>> open;
    for (const ParsedJson& root : member_of(entry("scenes", count_in(json_, "scene", 0)), "nodes"))
      open.emplace_back(root.get<size_t>(), 1);
    std::set<size_t> seen;
    while (!open.empty()) {
      const auto [index, above] = open.back();
      open.pop_back();
      if (!seen.insert(index).second) fail_input("node {} has two parents.", index);
      const ParsedJson& node = entry("nodes", index);
      const glm::dmat4 transform = above * transform_of(node);
      for (const ParsedJson& child : member_of(node, "children"))
        open.emplace_back(child.get<size_t>(), transform);
      if (!node.contains("mesh")) continue;
      for (const ParsedJson& primitive :
           member_of(entry("meshes", count_in(node, "mesh")), "primitives"))
        add_part(primitive, transform);
    }
    if (model_.parts.empty()) fail_input("its scene has no triangles.");
    return std::move(model_);
  }

 private:
  [[nodiscard]] const ParsedJson& entry(const char* list, size_t index) const {
    const ParsedJson& entries = member_of(json_, list);
    if (!entries.is_array() || index >= entries.size())
      fail_input("\"{}\" has no entry {}.", list, index);
    return entries[index];
  }

  [[nodiscard]] ByteSpan view_bytes(const ParsedJson& view) const {
    if (entry("buffers", count_in(view, "buffer")).contains("uri"))
      fail_input("its data is in another file. Export it as one .glb.");
    const size_t offset = count_in(view, "byteOffset", 0);
    const size_t length = count_in(view, "byteLength");
    if (offset + length > binary_.size()) fail_input("the file is cut short.");
    return binary_.subspan(offset, length);
  }

  /// The first `width` components of each element. Missing ones are 1.
  [[nodiscard]] std::vector<glm::dvec3> read_accessor(size_t index, size_t width) {
    const ParsedJson& accessor = entry("accessors", index);
    if (accessor.contains("sparse"))
      fail_input("accessor {} is sparse, which is not supported.", index);
    const ParsedJson& view = entry("bufferViews", count_in(accessor, "bufferView"));
    const ByteSpan bytes = view_bytes(view);
    const size_t type = count_in(accessor, "componentType");
    const size_t size = type < 5122 ? 1 : type < 5124 ? 2 : 4;
    const size_t stride =
        count_in(view, "byteStride", size * (accessor.at("type") == "VEC4" ? 4 : width));
    const bool is_normalized = accessor.value("normalized", false);
    const auto component = [&](size_t at) -> double {
      const auto read = [&]<class T>(T /*zero*/) {
        return stored_at<T>(bytes, at) /
               (is_normalized ? static_cast<double>(std::numeric_limits<T>::max()) : 1);
      };
      if (type == 5126) return stored_at<float>(bytes, at);
      return type == 5120   ? read(int8_t{})
             : type == 5121 ? read(uint8_t{})
             : type == 5122 ? read(int16_t{})
             : type == 5123 ? read(uint16_t{})
                            : read(uint32_t{});
    };
    const size_t count = count_in(accessor, "count");
    spend(count);
    if (count > bytes.size()) fail_input("the file is cut short.");
    std::vector<glm::dvec3> values(count, glm::dvec3(1));
    const size_t offset = count_in(accessor, "byteOffset", 0);
    for (size_t i = 0; i < count * width; ++i)
      values[i / width][static_cast<int>(i % width)] =
          component(offset + i / width * stride + i % width * size);
    return values;
  }

  /// Nodes can repeat a mesh, so a small file could ask for any amount of work.
  void spend(size_t elements) {
    spent_ += elements + 64;
    if (spent_ > 8 * max_model_vertices)
      fail_input("it is too detailed to scatter. The limit is about {} vertices.",
                 max_model_vertices);
  }

  int image_of(const ParsedJson& texture) {
    const size_t index = count_in(entry("textures", count_in(texture, "index")), "source");
    const auto [known, is_new] = images_.try_emplace(index, static_cast<int>(model_.images.size()));
    if (!is_new) return known->second;
    const ParsedJson& image = entry("images", index);
    if (image.contains("uri"))
      fail_input("image {} is in another file. Export it as one .glb.", index);
    const ByteSpan bytes = view_bytes(entry("bufferViews", count_in(image, "bufferView")));
    spend(bytes.size() / 16);
    model_.images.emplace_back(bytes.begin(), bytes.end());
    return known->second;
  }

  void add_part(const ParsedJson& primitive, const glm::dmat4& transform) {
    spend(0);
    if (count_in(primitive, "mode", 4) != 4) return;
    static const ParsedJson plain = ParsedJson::object();
    const ParsedJson& material = primitive.contains("material")
                                     ? entry("materials", count_in(primitive, "material"))
                                     : plain;
    const ParsedJson& paint = member_of(material, "pbrMetallicRoughness");
    const ParsedJson& attributes = member_of(primitive, "attributes");
    const std::vector<glm::dvec3> positions = read_accessor(count_in(attributes, "POSITION"), 3);
    const auto attribute = [&](const char* name, size_t width, double otherwise) {
      if (!attributes.contains(name)) return std::vector(positions.size(), glm::dvec3(otherwise));
      std::vector<glm::dvec3> values = read_accessor(count_in(attributes, name), width);
      if (values.size() != positions.size())
        fail_input("a mesh's {} and POSITION differ in length.", name);
      return values;
    };
    const auto normals = attribute("NORMAL", 3, 0);
    const auto colors = attribute("COLOR_0", 3, 1);
    const auto uvs = attribute("TEXCOORD_0", 2, 0);
    const glm::dvec3 factor =
        glm::make_vec3(numbers_in<4>(paint, "baseColorFactor", {1, 1, 1, 1}).data());
    const glm::dmat3 to_normal = glm::transpose(glm::inverse(glm::dmat3(transform)));

    ModelPart part;
    for (size_t i = 0; i < positions.size(); ++i) {
      const glm::dvec3 normal = to_normal * normals[i];
      const Vec3<float> uv = finite_floats(uvs[i]);
      part.vertices.push_back(
          {finite_floats(transform * glm::dvec4(positions[i], 1)),
           glm::length(normal) > 0 ? finite_floats(glm::normalize(normal)) : Vec3<float>{},
           finite_floats(glm::clamp(colors[i] * factor, 0.0, 1.0)),
           {uv[0], uv[1]}});
      if (!primitive.contains("indices")) part.indices.push_back(static_cast<uint32_t>(i));
    }
    if (primitive.contains("indices")) {
      for (const glm::dvec3& index : read_accessor(count_in(primitive, "indices"), 1)) {
        if (!(index.x >= 0 && index.x < static_cast<double>(positions.size())))
          fail_input("a triangle uses a vertex that its mesh lacks.");
        part.indices.push_back(static_cast<uint32_t>(index.x));
      }
    }
    part.indices.resize(part.indices.size() / 3 * 3);
    if (part.indices.empty()) return;
    if (!attributes.contains("NORMAL")) find_normals(part);
    for (ModelVertex& vertex : part.vertices) {
      const float length = std::sqrt(dot(vertex.normal, vertex.normal));
      vertex.normal = length > 1e-15f && std::isfinite(length) ? vertex.normal * (1 / length)
                                                               : Vec3<float>{0, 1, 0};
    }
    if (paint.contains("baseColorTexture")) part.image = image_of(paint["baseColorTexture"]);
    part.is_foliage = material.value("alphaMode", "OPAQUE") != "OPAQUE";
    if (part.is_foliage)
      part.alpha_cutoff =
          static_cast<float>(std::clamp(material.value("alphaCutoff", 0.5), 0.0, 1.0));
    model_.parts.push_back(std::move(part));
  }

  ParsedJson json_;
  ByteSpan binary_;
  Model model_;
  std::map<size_t, int> images_;
  size_t spent_ = 0;
};

}  // namespace

Model parse_glb_model(ByteSpan file) {
  try {
    return GlbModelReader(file).read();
  } catch (const ParsedJson::exception&) {
    fail_input("it is not valid glTF: a value is missing or of the wrong type.");
  }
}

Model read_glb_model(const std::filesystem::path& path) {
  try {
    const InputFile file(path);
    if (file.size() > max_model_bytes)
      fail_input("it is over {} MiB. Simplify it.", max_model_bytes >> 20U);
    Bytes bytes(file.size());
    file.read_at(0, bytes);
    return parse_glb_model(bytes);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", path.string(), error.marked()));
  }
}

}  // namespace craton
