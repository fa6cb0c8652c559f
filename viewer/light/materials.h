// The textures of a recipe's materials and of its water.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "craton/recipe.h"
#include "viewer/gl/program.h"
#include "viewer/light/pattern.h"

namespace craton::viewer {

/// The built-in texture that a material's name suggests: "cliffs" is rock, and "ice" snow.
BuiltInTexture texture_for_name(std::string_view name);

class Materials {
 public:
  /// `names` are those of the splat channels. Makes only the patterns that it does not have, and
  /// may leave another framebuffer bound. Returns warnings; a material whose image cannot be read
  /// keeps its built-in texture.
  std::vector<std::string> update(const Recipe& recipe, const std::vector<std::string>& names,
                                  int side);

  /// Set up a program that includes "material.glsl", or "water.glsl", for a camera's position.
  void attach_land(const gl::Program& program, glm::dvec3 camera) const;
  void attach_water(const gl::Program& program, glm::dvec3 camera, double time) const;
  /// Sets `ice_materials`.
  void attach_ice(const gl::Program& program) const;

 private:
  struct DetailMap {
    int pattern = -1;
    double size = 1;
    double turning = 1;
  };
  struct Channel {
    Material material;
    glm::vec3 rule_color{1};
    glm::vec4 own_color{0};
    bool is_snow = false;
    std::array<DetailMap, 4> detail_maps;
  };
  struct Entry {
    PatternSource source;
    Pattern pattern;
  };

  Channel make_channel(const Recipe& recipe, const std::string& name,
                       std::vector<std::string>& warnings);
  int require(const PatternSource& source);
  void upload();

  int side_ = 0;
  std::vector<Entry> entries_;  ///< In the order of the texture's layers.
  std::vector<Entry> spare_;    ///< During an update, the previous entries, for reuse.
  gl::Texture texture_;
  std::pair<int, std::vector<PatternSource>> uploaded_;  ///< The side and the layers it holds.
  std::vector<Channel> channels_;
  gl::Buffer block_;  ///< The uniform block of "material.glsl".
  Water water_;
  int wave_pattern_ = 0;
};

}  // namespace craton::viewer
