// Binary glTF 2.0. Vertices go in as they lie in memory. The JSON comes first in the file but needs
// their bounds, so it is written last, into room kept for it.
#include <algorithm>
#include <cmath>

#include "host/base/input_file.h"
#include "host/base/json.h"
#include "host/base/srgb.h"
#include "host/formats/mesh/glb_instances.h"
#include "host/formats/mesh/mesh_writer.h"

namespace craton {
namespace {

/// Four channels of 16 bits, since 8 bits of linear light would show bands in dark colours.
using GlbColor = uint64_t;

struct GlbView {
  uint64_t offset = 0;
  uint64_t bytes = 0;

  [[nodiscard]] GlbView followed_by(uint64_t count) const {
    return {(offset + bytes + 3) / 4 * 4, count};
  }
};

/// The parts of the binary chunk.
struct GlbPlan {
  explicit GlbPlan(const MeshLayout& layout)
      : json_room((layout.tile_notes.empty() ? 2048 : 2560) +
                  (layout.instances != nullptr ? instance_json_bytes(*layout.instances) : 0)),
        start(12 + 8 + json_room + 8),
        textured(!layout.color_texture.empty()),
        short_indices(layout.vertices <= UINT16_MAX),
        vertices{0, layout.vertices * sizeof(Vertex)},
        indices(vertices.followed_by(layout.triangles * 3 * (short_indices ? 2 : 4))),
        colors(indices.followed_by(textured ? layout.color_texture.size()
                                            : layout.vertices * sizeof(GlbColor))),
        normals(colors.followed_by(layout.normal_texture.size())),
        bytes(normals.followed_by(0).offset) {}

  uint32_t json_room;
  uint64_t start;  ///< Of the chunk's bytes, in the file.
  bool textured;
  bool short_indices;
  GlbView vertices;
  GlbView indices;
  GlbView colors;  ///< One a vertex, or the texture.
  GlbView normals;
  uint64_t bytes;
};

/// One SIMD register: a position, and the float after it, which is ignored.
using GlbLanes = float __attribute__((vector_size(16)));

struct GlbBounds {
  GlbLanes min = GlbLanes{} + INFINITY;
  GlbLanes max = GlbLanes{} - INFINITY;

  void add(const Vertex& vertex) {
    GlbLanes position;
    std::memcpy(&position, &vertex, sizeof(position));
    min = min < position ? min : position;
    max = max > position ? max : position;
  }
};

std::string glb_json(const MeshLayout& layout, const GlbPlan& plan, const GlbBounds& bounds) {
  constexpr int unsigned_short = 5123;
  constexpr int unsigned_int = 5125;
  constexpr int real = 5126;
  constexpr int vertex_buffer = 34962;
  constexpr int index_buffer = 34963;

  Json json = Json::parse(R"({
    "asset": {"version": "2.0", "generator": "Craton"},
    "scene": 0,
    "scenes": [{"nodes": [0]}],
    "nodes": [{"name": "terrain", "mesh": 0}],
    "materials": [{"name": "ground",
                   "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.9}}]})");
  json["asset"]["extras"]["origin"] = layout.origin;
  json["asset"]["extras"]["scale"] = layout.scale;
  if (!layout.tile_notes.empty()) {
    json["asset"]["extras"]["tile"] = Json::parse(layout.tile_notes);
    json["nodes"][0]["translation"] = layout.origin;
  }
  json["buffers"][0]["byteLength"] = plan.bytes;

  Json views;
  const auto add_view = [&](const GlbView& view, int target = 0) {
    Json& entry = views.emplace_back();
    entry["buffer"] = 0;
    entry["byteOffset"] = view.offset;
    entry["byteLength"] = view.bytes;
    if (target != 0) entry["target"] = target;
    return views.size() - 1;
  };
  Json accessors;
  const auto add_accessor = [&](size_t view, size_t offset, int component, const char* type) {
    Json& entry = accessors.emplace_back();
    entry["bufferView"] = view;
    entry["byteOffset"] = offset;
    entry["componentType"] = component;
    entry["count"] = layout.vertices;
    entry["type"] = type;
    return accessors.size() - 1;
  };

  Json attributes;
  const size_t vertices = add_view(plan.vertices, vertex_buffer);
  views.back()["byteStride"] = sizeof(Vertex);
  attributes["POSITION"] = add_accessor(vertices, offsetof(Vertex, position), real, "VEC3");
  accessors.back()["min"] = std::array{bounds.min[0], bounds.min[1], bounds.min[2]};
  accessors.back()["max"] = std::array{bounds.max[0], bounds.max[1], bounds.max[2]};
  attributes["NORMAL"] = add_accessor(vertices, offsetof(Vertex, normal), real, "VEC3");
  attributes["TANGENT"] = add_accessor(vertices, offsetof(Vertex, tangent), real, "VEC4");
  attributes["TEXCOORD_0"] = add_accessor(vertices, offsetof(Vertex, uv), real, "VEC2");
  if (plan.textured) {
    // Linear, with mipmaps, clamped to the edge.
    json.update(Json::parse(R"({
      "samplers": [{"magFilter": 9729, "minFilter": 9987, "wrapS": 33071, "wrapT": 33071}],
      "textures": [{"sampler": 0, "source": 0}, {"sampler": 0, "source": 1}],
      "images": [{"name": "color", "mimeType": "image/png"},
                 {"name": "normal", "mimeType": "image/png"}]})"));
    json["images"][0]["bufferView"] = add_view(plan.colors);
    json["images"][1]["bufferView"] = add_view(plan.normals);
    json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["index"] = 0;
    json["materials"][0]["normalTexture"]["index"] = 1;
  } else {
    attributes["COLOR_0"] =
        add_accessor(add_view(plan.colors, vertex_buffer), 0, unsigned_short, "VEC4");
    accessors.back()["normalized"] = true;
  }

  Json& primitive = json["meshes"][0]["primitives"][0];
  primitive["attributes"] = attributes;
  primitive["material"] = 0;
  primitive["indices"] = add_accessor(add_view(plan.indices, index_buffer), 0,
                                      plan.short_indices ? unsigned_short : unsigned_int, "SCALAR");
  accessors.back()["count"] = 3 * layout.triangles;
  json["bufferViews"] = views;
  json["accessors"] = accessors;
  return json.dump();
}

class GlbWriter final : public MeshWriter {
 public:
  GlbWriter(Sink& sink, const MeshLayout& layout)
      : sink_(sink),
        layout_(layout),
        plan_(layout),
        vertices_(sink, plan_.start + plan_.vertices.offset),
        indices_(sink, plan_.start + plan_.indices.offset),
        colors_(sink, plan_.start + plan_.colors.offset) {
    std::ranges::transform(linear_light_table(), linear_.begin(), [](float light) {
      return static_cast<uint16_t>(std::lround(light * UINT16_MAX));
    });
  }

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) override {
    GlbBounds bounds = bounds_;  // A local copy stays in registers.
    for (const Vertex& vertex : vertices) bounds.add(vertex);
    bounds_ = bounds;
    vertices_.write(std::as_bytes(vertices));
    if (plan_.textured) return;

    std::byte* out = colors_.claim(vertices.size() * sizeof(GlbColor));
    for (size_t i = 0; i < vertices.size(); ++i, out += sizeof(GlbColor)) {
      const Rgba8 srgb = colors[i];
      const auto light = [&](int channel) -> GlbColor {
        return linear_[channel_of(srgb, channel)];
      };
      const GlbColor color =
          light(0) | light(1) << 16 | light(2) << 32 | GlbColor{UINT16_MAX} << 48;
      std::memcpy(out, &color, sizeof(color));
    }
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    if (!plan_.short_indices) {
      indices_.write(std::as_bytes(triangles));
      return;
    }
    std::byte* out = indices_.claim(triangles.size() * 3 * sizeof(uint16_t));
    for (const IndexedTriangle& triangle : triangles) {
      for (const uint16_t index : triangle) {
        std::memcpy(out, &index, sizeof(index));
        out += sizeof(index);
      }
    }
  }

  void finish() override {
    colors_.write(layout_.color_texture);
    for (Section* section : {&vertices_, &indices_, &colors_}) section->flush();
    sink_.write_at(plan_.start + plan_.normals.offset, layout_.normal_texture);
    sink_.append(Bytes(plan_.start + plan_.bytes - sink_.size()));

    std::string json = glb_json(layout_, plan_, bounds_);
    if (layout_.instances != nullptr)
      json = append_instances(sink_, plan_.start, json, *layout_.instances);
    finish_glb(sink_, std::move(json), plan_.json_room);
  }

 private:
  Sink& sink_;
  MeshLayout layout_;
  GlbPlan plan_;
  Section vertices_;
  Section indices_;
  Section colors_;
  GlbBounds bounds_;
  std::array<uint16_t, 256> linear_{};
};

}  // namespace

uint64_t glb_bytes(const MeshLayout& layout) {
  const GlbPlan plan(layout);
  return plan.start + plan.bytes;
}

std::unique_ptr<MeshWriter> make_glb_writer(Sink& sink, const MeshLayout& layout) {
  return std::make_unique<GlbWriter>(sink, layout);
}

bool is_whole_glb(const InputFile& file) {
  return file.value_at<uint32_t>(8) == file.size();  // The header states the file's length.
}

}  // namespace craton
