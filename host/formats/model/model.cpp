#include "host/formats/model/model.h"

#include <algorithm>
#include <cmath>

#include "cuda/math/lanes.h"
#include "host/base/words.h"

namespace craton {

std::optional<BuiltInModel> find_built_in_model(const std::filesystem::path& name) {
  const auto* found = std::ranges::find(built_in_model_names, lower_case(name.string()));
  if (found == built_in_model_names.end()) return std::nullopt;
  return static_cast<BuiltInModel>(found - built_in_model_names.begin());
}

bool is_model_file(const std::filesystem::path& path) {
  return lower_case(path.extension().string()) == ".glb";
}

ModelOutline outline_of(const Model& model) {
  ModelOutline outline;
  double area = 0;
  double level_area = 0;
  double moment = 0;
  Vec3<double> color{};
  for (const ModelPart& part : model.parts) {
    for (size_t first = 0; first < part.indices.size(); first += 3) {
      const auto corner = [&](size_t i) -> const ModelVertex& {
        return part.vertices[part.indices[first + i]];
      };
      const Vec3<float> normal =
          cross(corner(1).position - corner(0).position, corner(2).position - corner(0).position);
      const double third = std::sqrt(dot(normal, normal)) / 6;
      level_area += std::abs(normal[1]) / 2;
      for (size_t i = 0; i < 3; ++i) {
        const auto [x, y, z] = corner(i).position.axis;
        outline.height = std::max(outline.height, y);
        outline.radius = std::max(outline.radius, std::sqrt(x * x + y * y + z * z));
        area += third;
        moment += third * (x * x + z * z);
        for (int k = 0; k < 3; ++k) color[k] += third * corner(i).color[k];
      }
    }
  }
  if (area == 0) return outline;
  // An even disc's area is 2π times its mean squared radius. Sparse leaves do not fill it.
  const double disc = 6.283 * moment / area;
  outline.crown_area = static_cast<float>(disc * level_area /
                                          std::sqrt(disc * disc + level_area * level_area + 1e-30));
  outline.color = per_axis<3>([&](int k) { return static_cast<float>(color[k] / area); });
  return outline;
}

}  // namespace craton
