// The models that scatter places: generated, or read from a user's GLB.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cuda/math/vec.h"
#include "host/base/sink.h"

namespace craton {

/// Metres, with +Y up and the ground at the origin.
struct ModelVertex {
  Vec3<float> position;
  Vec3<float> normal;
  Vec3<float> color;  ///< Linear.
  Vec<float, 2> uv;
};

/// Triangles of one material. Both of their sides show.
struct ModelPart {
  std::vector<ModelVertex> vertices;
  std::vector<uint32_t> indices;
  int image = -1;          ///< Among the model's. It multiplies the vertices' colours.
  float alpha_cutoff = 0;  ///< Where the image's alpha is less, there is a hole.
  bool is_foliage = false;
};

struct Model {
  std::vector<ModelPart> parts;
  std::vector<Bytes> images;  ///< PNG or JPEG files.
};

enum class BuiltInModel { conifer, broadleaf, palm, acacia, shrub, cactus, rock, grass };
inline constexpr std::array<std::string_view, 8> built_in_model_names{
    "conifer", "broadleaf", "palm", "acacia", "shrub", "cactus", "rock", "grass"};

/// In any letter case.
std::optional<BuiltInModel> find_built_in_model(const std::filesystem::path& name);
bool is_model_file(const std::filesystem::path& path);

inline constexpr int model_details = 3;

/// `detail` runs from 0, a few hundred triangles, to 2, some ten thousand. `color` is that of the
/// leaves or the stone, in sRGB. The bits are the same on every machine.
Model make_built_in_model(BuiltInModel kind, const std::optional<std::array<uint8_t, 3>>& color,
                          int detail);

inline constexpr size_t max_model_bytes = size_t{256} << 20;
inline constexpr size_t max_model_vertices = size_t{1} << 22;

/// The triangles of a binary glTF's scene, with their base colours. Throws an input Error.
Model parse_glb_model(ByteSpan file);
/// The same, and the Error names the file.
Model read_glb_model(const std::filesystem::path& path);

/// A model as it looks from afar.
struct ModelOutline {
  float height = 0;
  float radius = 0;      ///< Of the sphere about its origin that holds it.
  float crown_area = 0;  ///< Of its shadow at noon, in m².
  Vec3<float> color{};   ///< Its mean, leaving out any images.
};

ModelOutline outline_of(const Model& model);

}  // namespace craton
