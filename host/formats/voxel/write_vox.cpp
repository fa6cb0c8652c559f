// MagicaVoxel's .vox, turned so that Z is up and Y is north. A model holds at most 256³ voxels, so
// a scene graph places as many as are needed. A voxel's colour index is its material.
#include <algorithm>

#include <fmt/core.h>

#include "host/formats/voxel/voxel_writer.h"

namespace craton {
namespace {

constexpr int64_t vox_model_side = 256;
constexpr int32_t vox_none = -1;
constexpr int32_t vox_no_attributes = 0;

using VoxTriple = std::array<int32_t, 3>;

void append_vox_text(Bytes& bytes, std::string_view text) {
  append_values(bytes, static_cast<int32_t>(text.size()));
  append_bytes(bytes, text_bytes(text));
}

class VoxWriter final : public VoxelWriter {
 public:
  VoxWriter(Sink& sink, const std::array<int64_t, 3>& size, std::vector<VoxelMaterial> materials)
      : sink_(sink), size_(size), materials_(std::move(materials)) {
    constexpr int32_t version = 150;
    sink_.append(text_bytes("VOX "));
    sink_.append(bytes_of(version));
    write_chunk("MAIN", {});
    children_start_ = sink_.size();
  }

  [[nodiscard]] std::array<int64_t, 3> brick_size() const override {
    return {vox_model_side, vox_model_side, vox_model_side};
  }

  void write_brick(const VoxelRange& brick, std::span<const uint8_t> voxels) override {
    const auto [width, height, depth] = brick.size;
    const auto filled = static_cast<int32_t>(brick.count() - std::ranges::count(voxels, 0));
    if (filled == 0 && !places_.empty()) return;  // A file needs one model, even if empty.

    write_chunk("SIZE", bytes_of(turned(width, height, depth)));

    Bytes list;
    list.reserve(sizeof(int32_t) * (filled + size_t{1}));
    append_values(list, filled);
    const uint8_t* voxel = voxels.data();
    for (int64_t z = 0; z < depth; ++z) {
      for (int64_t y = 0; y < height; ++y) {
        for (int64_t x = 0; x < width; ++x, ++voxel) {
          if (*voxel == 0) continue;
          for (const int64_t value : {x, depth - 1 - z, y, int64_t{*voxel}}) {
            list.push_back(static_cast<std::byte>(value));
          }
        }
      }
    }
    write_chunk("XYZI", list);

    // A model is placed by its middle. The scene is centred on the origin, and stands on Z = 0.
    const int64_t from_south = size_[2] - brick.first[2] - depth;
    places_.push_back(turned(brick.first[0] + width / 2 - size_[0] / 2, brick.first[1] + height / 2,
                             from_south + depth / 2 - size_[2] / 2));
  }

  void finish() override {
    write_scene();
    Bytes palette;
    for (size_t index = 1; index < materials_.size(); ++index) {
      append_values(palette, materials_[index].color, uint8_t{255});
    }
    palette.resize(size_t{256} * 4);
    write_chunk("RGBA", palette);

    const Bytes length = bytes_of(static_cast<int32_t>(sink_.size() - children_start_));
    sink_.write_at(children_start_ - length.size(), length);
  }

 private:
  static VoxTriple turned(int64_t across, int64_t up, int64_t along) {
    return {static_cast<int32_t>(across), static_cast<int32_t>(along), static_cast<int32_t>(up)};
  }

  void write_chunk(std::string_view id, ByteSpan content) {
    sink_.append(text_bytes(id));
    sink_.append(bytes_of(static_cast<int32_t>(content.size()), int32_t{0}));
    sink_.append(content);
  }

  void write_transform(int32_t node, int32_t layer, const VoxTriple& place) {
    constexpr int32_t frames = 1;
    constexpr int32_t keys = 1;
    Bytes bytes = bytes_of(node, vox_no_attributes, node + 1, vox_none, layer, frames, keys);
    append_vox_text(bytes, "_t");
    append_vox_text(bytes, fmt::format("{} {} {}", place[0], place[1], place[2]));
    write_chunk("nTRN", bytes);
  }

  /// Node 0 is the root, 1 its group, and each model has a transform and a shape after those.
  void write_scene() {
    const auto models = static_cast<int32_t>(places_.size());
    write_transform(0, vox_none, {});
    Bytes group = bytes_of(int32_t{1}, vox_no_attributes, models);
    for (int32_t model = 0; model < models; ++model) append_values(group, 2 + 2 * model);
    write_chunk("nGRP", group);

    for (int32_t model = 0; model < models; ++model) {
      write_transform(2 + 2 * model, 0, places_[model]);
      write_chunk("nSHP",
                  bytes_of(3 + 2 * model, vox_no_attributes, int32_t{1}, model, vox_no_attributes));
    }
    write_chunk("LAYR", bytes_of(int32_t{0}, vox_no_attributes, vox_none));
  }

  Sink& sink_;
  std::array<int64_t, 3> size_;
  std::vector<VoxelMaterial> materials_;
  uint64_t children_start_ = 0;
  std::vector<VoxTriple> places_;
};

}  // namespace

std::unique_ptr<VoxelWriter> make_vox_writer(Sink& sink, const VoxelLayout& layout) {
  return std::make_unique<VoxWriter>(sink, layout.size, layout.materials);
}

}  // namespace craton
