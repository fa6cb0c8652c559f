#include "host/formats/mesh/glb_instances.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "cuda/math/trigonometry.h"
#include "host/base/error.h"
#include "host/base/json.h"

namespace craton {
namespace {

/// Each node holds so many, which bounds the memory, and has an origin of its own.
constexpr size_t instances_per_node = 1 << 16;
constexpr size_t instance_bytes = 40;
constexpr const char* instancing = "EXT_mesh_gpu_instancing";

/// From a model's axes to the world's, where +Y is up and +X is east.
glm::dquat upright_at(const glm::dvec3& position) {
  const glm::dvec3 up = glm::normalize(position);
  const glm::dvec3 east =
      up.x == 0 && up.z == 0 ? glm::dvec3(1, 0, 0) : glm::normalize(glm::dvec3(up.z, 0, -up.x));
  return glm::quat_cast(glm::dmat3(east, up, glm::cross(east, up)));
}

class GlbInstanceWriter {
 public:
  GlbInstanceWriter(Sink& sink, uint64_t start, Json& json, const InstanceSource& source)
      : sink_(sink),
        start_(start),
        json_(json),
        source_(source),
        origin_(glm::make_vec3(source.origin.data())),
        turn_(source.turn[3], source.turn[0], source.turn[1], source.turn[2]) {}

  void add(std::span<const Instance> instances) {
    for (const Instance& instance : instances) {
      if (instance.kind != kind_ || places_.size() == instances_per_node) flush();
      const glm::dvec3 position = glm::make_vec3(instance.position.data());
      if (places_.empty()) first_ = position;
      kind_ = instance.kind;
      const SineCosine half = sine_cosine(instance.yaw / 2);
      glm::dquat turn(half.cosine, 0, half.sine, 0);
      turn = turn_ * (source_.on_sphere ? upright_at(position) * turn : turn);
      places_.emplace_back(turn_ * (position - first_));
      turns_.emplace_back(turn.x, turn.y, turn.z, turn.w);
      scales_.emplace_back(instance.scale);
    }
  }

  void flush() {
    if (places_.empty()) return;
    const InstancedModel& model = *std::ranges::find(source_.models, kind_, &InstancedModel::kind);
    const auto [mesh, is_new] = meshes_.try_emplace(kind_, json_["meshes"].size());
    if (is_new) add_mesh(model);
    const glm::dvec3 place = turn_ * (first_ - origin_);
    Json node{
        {"name", is_new ? model.name : fmt::format("{}.{}", model.name, json_["nodes"].size())},
        {"mesh", mesh->second},
        {"translation", std::array{place.x, place.y, place.z}}};
    const auto attribute = [&](const auto& values, const char* type) {
      return add_accessor(add_view(std::as_bytes(std::span(values))), 0, 5126, values.size(), type);
    };
    Json& attributes = node["extensions"][instancing]["attributes"];
    attributes["TRANSLATION"] = attribute(places_, "VEC3");
    attributes["ROTATION"] = attribute(turns_, "VEC4");
    attributes["SCALE"] = attribute(scales_, "VEC3");
    // A new key moves the others, so it is added before any is referred to.
    const auto index = append("nodes", std::move(node));
    json_["scenes"][0]["nodes"].push_back(index);
    json_["extensionsUsed"] = Json::array({instancing});
    places_.clear();
    turns_.clear();
    scales_.clear();
  }

 private:
  size_t append(const char* list, Json entry) {
    json_[list].push_back(std::move(entry));
    return json_[list].size() - 1;
  }

  size_t add_view(ByteSpan bytes, int target = 0) {
    if (sink_.size() + bytes.size() + 3 > UINT32_MAX)
      fail_input(
          "The instances do not fit in a .glb, which holds 4 GiB. Take a smaller part, or write a "
          ".csv.");
    Json view{{"buffer", 0}, {"byteOffset", sink_.size() - start_}, {"byteLength", bytes.size()}};
    if (target != 0) view["target"] = target;
    sink_.append(bytes);
    sink_.append(Bytes((4 - bytes.size() % 4) % 4));
    json_["buffers"][0]["byteLength"] = sink_.size() - start_;
    return append("bufferViews", std::move(view));
  }

  size_t add_accessor(size_t view, size_t offset, int component, size_t count, const char* type) {
    return append("accessors", {{"bufferView", view},
                                {"byteOffset", offset},
                                {"componentType", component},
                                {"count", count},
                                {"type", type}});
  }

  Json add_attributes(const ModelPart& part) {
    const size_t view = add_view(std::as_bytes(std::span(part.vertices)), 34962);
    json_["bufferViews"][view]["byteStride"] = sizeof(ModelVertex);
    const auto attribute = [&](size_t offset, const char* type) {
      return add_accessor(view, offset, 5126, part.vertices.size(), type);
    };
    Json attributes{{"POSITION", attribute(offsetof(ModelVertex, position), "VEC3")}};
    for (int axis = 0; axis < 3; ++axis) {
      const auto [low, high] = std::ranges::minmax(
          part.vertices, {}, [&](const ModelVertex& vertex) { return vertex.position[axis]; });
      json_["accessors"].back()["min"].push_back(low.position[axis]);
      json_["accessors"].back()["max"].push_back(high.position[axis]);
    }
    attributes["NORMAL"] = attribute(offsetof(ModelVertex, normal), "VEC3");
    attributes["COLOR_0"] = attribute(offsetof(ModelVertex, color), "VEC3");
    if (part.image >= 0) attributes["TEXCOORD_0"] = attribute(offsetof(ModelVertex, uv), "VEC2");
    return attributes;
  }

  void add_mesh(const InstancedModel& source) {
    std::vector<size_t> textures;
    for (const Bytes& image : source.model->images) {
      const bool is_png = !image.empty() && image[0] == std::byte{0x89};
      const size_t index = append("images", {{"bufferView", add_view(image)},
                                             {"mimeType", is_png ? "image/png" : "image/jpeg"}});
      textures.push_back(append("textures", {{"source", index}}));
    }
    Json mesh{{"name", source.name}};
    for (const ModelPart& part : source.model->parts) {
      Json material{{"name", fmt::format("{} {}", source.name, mesh["primitives"].size())},
                    {"pbrMetallicRoughness", {{"metallicFactor", 0}}},
                    {"doubleSided", true}};
      if (part.image >= 0)
        material["pbrMetallicRoughness"]["baseColorTexture"]["index"] = textures[part.image];
      if (part.alpha_cutoff > 0)
        material.update({{"alphaMode", "MASK"}, {"alphaCutoff", part.alpha_cutoff}});
      Json primitive{{"attributes", add_attributes(part)}};
      primitive["indices"] = add_accessor(add_view(std::as_bytes(std::span(part.indices)), 34963),
                                          0, 5125, part.indices.size(), "SCALAR");
      primitive["material"] = append("materials", std::move(material));
      mesh["primitives"].push_back(std::move(primitive));
    }
    append("meshes", std::move(mesh));
  }

  Sink& sink_;
  uint64_t start_;
  Json& json_;
  const InstanceSource& source_;
  glm::dvec3 origin_;
  glm::dquat turn_;
  std::map<uint32_t, size_t> meshes_;
  uint32_t kind_ = 0;
  glm::dvec3 first_{0};
  std::vector<glm::vec3> places_;
  std::vector<glm::vec4> turns_;
  std::vector<glm::vec3> scales_;
};

}  // namespace

uint32_t instance_json_bytes(const InstanceSource& source) {
  size_t longest_name = 0;
  size_t bytes = 256;
  for (const InstancedModel& model : source.models) {
    const size_t name = 2 * model.name.size() + 16;
    longest_name = std::max(longest_name, name);
    bytes +=
        name + 64 + model.model->parts.size() * (name + 1280) + model.model->images.size() * 192;
  }
  const uint64_t most = std::min<uint64_t>(source.most_instances, UINT32_MAX / instance_bytes);
  bytes += (most / instances_per_node + source.models.size()) * (longest_name + 768);
  return static_cast<uint32_t>(bytes / 4 * 4);
}

std::string append_instances(Sink& sink, uint64_t start, const std::string& json,
                             const InstanceSource& source) {
  Json parsed = Json::parse(json);
  GlbInstanceWriter writer(sink, start, parsed, source);
  source.stream([&](std::span<const Instance> instances) { writer.add(instances); });
  writer.flush();
  return parsed.dump();
}

void finish_glb(Sink& sink, std::string json, uint32_t json_room) {
  if (json.size() > json_room) throw std::length_error("A GLB's JSON outgrew its room.");
  const uint64_t start = 12 + 8 + json_room + 8;
  // With nothing in it, the binary chunk is left out.
  const bool is_empty = sink.size() == start;
  json.resize(is_empty ? json_room + 8 : json_room, ' ');
  constexpr uint32_t version = 2;
  Bytes head;
  append_bytes(head, text_bytes("glTF"));
  append_values(head, version, static_cast<uint32_t>(sink.size()),
                static_cast<uint32_t>(json.size()));
  append_bytes(head, text_bytes("JSON" + json));
  if (!is_empty) append_values(head, static_cast<uint32_t>(sink.size() - start), "BIN");
  sink.write_at(0, head);
}

void write_instances_glb(Sink& sink, const InstanceSource& source) {
  const uint32_t room = instance_json_bytes(source);
  sink.append(Bytes(12 + 8 + room + 8));
  const std::string empty =
      R"({"asset":{"version":"2.0","generator":"Craton"},"scene":0,"scenes":[{"name":"scatter"}]})";
  finish_glb(sink, append_instances(sink, sink.size(), empty, source), room);
}

}  // namespace craton
