#include "viewer/light/materials.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "craton/error.h"
#include "cuda/terrain/limits.h"
#include "host/base/words.h"
#include "viewer/gl/texture_units.h"
#include "viewer/light/to_linear.h"

namespace craton::viewer {
namespace {

struct BuiltIn {
  BuiltInTexture texture;
  std::array<const char*, 4> painters;  ///< From the nearest detail map to the farthest.
  double turning;                       ///< The share of a full turn that bombing may give it.
  std::string_view words;
};

// clang-format off
constexpr std::array<BuiltIn, 6> built_ins{{
  {BuiltInTexture::forest, {"grass_near", "grass_far", "forest_far", "mottle"}, 1,    "forest wood tree jungle pine"},
  {BuiltInTexture::rock,   {"rock_near",  "rock_far",  "rock_far",   "mottle"}, 0.08, "rock stone cliff granite basalt lava slate"},
  {BuiltInTexture::grass,  {"grass_near", "grass_far", "grass_far",  "mottle"}, 1,    "grass meadow moss plain turf tundra vegetation"},
  {BuiltInTexture::sand,   {"sand_near",  "sand_far",  "sand_far",   nullptr},  0.04, "sand beach dune desert"},
  {BuiltInTexture::snow,   {"snow_near",  "snow_far",  "snow_far",   nullptr},  0.1,  "snow ice glacier salt"},
  {BuiltInTexture::dirt,   {"dirt_near",  "dirt_far",  "dirt_wide",  "mottle"}, 1,    "dirt"},
}};
// clang-format on

/// As in shaders/material.glsl.
struct MaterialBlock {
  struct Map {
    glm::vec4 mean{1};
    glm::vec3 origin{0};
    float size = 1;
    int32_t pattern = -1;
    float contrast = 0;
    float bump = 0;
    float turning = 0;
  };

  std::array<std::array<Map, 4>, max_materials> maps;
  std::array<glm::vec4, max_materials> rule_colors{};
  std::array<glm::vec4, max_materials> own_colors{};
};

/// The camera's position in repeats, modulo `bombing_period` of shaders/bombing.glsl.
glm::vec3 in_repeats(glm::dvec3 camera, double repeat_size) {
  constexpr double period = 256;
  return camera / repeat_size - period * glm::round(camera / repeat_size / period);
}

glm::vec3 typical_color(const Recipe& recipe, const std::string& material) {
  glm::vec4 sum(1e-4F);
  for (const ColorRule& rule : recipe.colors) {
    if (rule.material != material) continue;
    sum += glm::vec4(to_linear(rule.color), 1) * static_cast<float>(rule.opacity);
  }
  return glm::max(glm::vec3(sum) / sum.a, 0.01F);
}

}  // namespace

BuiltInTexture texture_for_name(std::string_view name) {
  const std::string lowered = lower_case(name);
  for (const BuiltIn& built_in : built_ins) {
    for (const std::string_view word : split(built_in.words, ' ')) {
      if (lowered.find(word) != std::string::npos) return built_in.texture;
    }
  }
  return BuiltInTexture::dirt;
}

std::vector<std::string> Materials::update(const Recipe& recipe,
                                           const std::vector<std::string>& names, int side) {
  std::vector<std::string> warnings;
  for (const Material& material : recipe.materials) {
    if (!material.image.empty()) side = std::max(side, 1024);
    if (std::ranges::count(names, material.name) != 0) continue;
    warnings.push_back(fmt::format("no colour rule paints the material {}, so it does not show",
                                   in_quotes(material.name)));
  }
  spare_ = std::exchange(entries_, {});
  if (std::exchange(side_, side) != side) spare_.clear();

  channels_.clear();
  for (const std::string& name : names) channels_.push_back(make_channel(recipe, name, warnings));
  if (!block_) block_ = gl::make_buffer(sizeof(MaterialBlock));
  water_ = recipe.water;
  if (recipe.surface.sea_level || recipe.drainage) wave_pattern_ = require({"waves"});
  spare_.clear();
  upload();
  return warnings;
}

Materials::Channel Materials::make_channel(const Recipe& recipe, const std::string& name,
                                           std::vector<std::string>& warnings) {
  Channel channel{.rule_color = typical_color(recipe, name)};
  const auto described = std::ranges::find(recipe.materials, name, &Material::name);
  if (described != recipe.materials.end()) channel.material = *described;
  const Material& material = channel.material;

  if (!material.image.empty()) {
    PatternSource source{.image = recipe.folder / material.image};
    if (!material.normal_image.empty()) source.normal_image = recipe.folder / material.normal_image;
    try {
      channel.detail_maps[0] = {.pattern = require(source), .turning = 0};
      if (!material.tint)
        channel.own_color = {entries_[channel.detail_maps[0].pattern].pattern.albedo, 1};
    } catch (const Error& error) {
      warnings.emplace_back(error.what());
    }
  }

  const auto* built_in = std::ranges::find(
      built_ins, material.texture.value_or(texture_for_name(name)), &BuiltIn::texture);
  channel.is_snow = built_in != built_ins.end() && built_in->texture == BuiltInTexture::snow;
  double size = material.size;
  for (size_t i = 0; i < channel.detail_maps.size(); ++i, size *= 16) {
    DetailMap& map = channel.detail_maps.at(i);
    if (map.pattern < 0 && built_in != built_ins.end() && built_in->painters.at(i) != nullptr) {
      map = {.pattern = require({built_in->painters.at(i)}), .turning = built_in->turning};
    }
    map.size = size;
  }
  return channel;
}

int Materials::require(const PatternSource& source) {
  const auto index = std::ranges::find(entries_, source, &Entry::source) - entries_.begin();
  if (index == std::ssize(entries_)) {
    const auto kept = std::ranges::find(spare_, source, &Entry::source);
    entries_.push_back(kept != spare_.end() ? std::move(*kept)
                                            : Entry{source, make_pattern(source, side_)});
  }
  return static_cast<int>(index);
}

void Materials::upload() {
  std::vector<PatternSource> sources(entries_.size());
  std::ranges::transform(entries_, sources.begin(), &Entry::source);
  if (texture_ && uploaded_ == std::pair(side_, sources)) return;
  uploaded_ = {side_, sources};

  const int layers = std::max(2 * static_cast<int>(entries_.size()), 1);
  texture_ = gl::make_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, {side_, side_, layers},
                              {.wrap = GL_REPEAT, .mipmaps = true});
  int layer = 0;
  for (const Entry& entry : entries_) {
    for (const auto* texels : {&entry.pattern.colors, &entry.pattern.slopes}) {
      glTextureSubImage3D(texture_.id(), 0, 0, 0, layer++, side_, side_, 1, GL_RGBA,
                          GL_UNSIGNED_BYTE, texels->data());
    }
  }
  glGenerateTextureMipmap(texture_.id());
}

void Materials::attach_ice(const gl::Program& program) const {
  int bits = 0;
  for (size_t i = 0; i < channels_.size(); ++i) bits |= channels_[i].is_snow ? 1 << i : 0;
  program.set("ice_materials", bits);
}

void Materials::attach_land(const gl::Program& program, glm::dvec3 camera) const {
  glBindTextureUnit(gl::patterns_unit, texture_.id());
  attach_ice(program);
  MaterialBlock block;
  block.rule_colors.fill(glm::vec4(1));
  for (size_t i = 0; i < channels_.size(); ++i) {
    const Channel& channel = channels_[i];
    block.rule_colors.at(i) = {channel.rule_color, 1};
    block.own_colors.at(i) = channel.own_color;
    std::ranges::transform(
        channel.detail_maps, block.maps.at(i).begin(), [&](const DetailMap& map) {
          return MaterialBlock::Map{
              map.pattern >= 0 ? entries_[map.pattern].pattern.mean : glm::vec4(1),
              in_repeats(camera, map.size),
              static_cast<float>(map.size),
              map.pattern,
              static_cast<float>(channel.material.contrast),
              static_cast<float>(channel.material.bump),
              static_cast<float>(map.turning)};
        });
  }
  glNamedBufferSubData(block_.id(), 0, sizeof block, &block);
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, block_.id());
}

void Materials::attach_water(const gl::Program& program, glm::dvec3 camera, double time) const {
  glBindTextureUnit(gl::patterns_unit, texture_.id());
  attach_ice(program);
  program.set("wave_pattern", wave_pattern_);
  int index = 0;
  // Sizes in metres, and speeds in metres a second: longer waves run faster.
  for (const auto& [size, speed] : {std::pair{9.0, 0.9}, {130.0, 3.6}, {6000.0, 7.0}}) {
    program.set(fmt::format("wave_drifts[{}]", index).c_str(),
                in_repeats(glm::dvec3(0.3, 0.5, 0.9) * (speed * time), size));
    program.set(fmt::format("wave_origins[{}]", index++).c_str(),
                glm::vec4(in_repeats(camera, size), size));
  }
  program.set("wave_steepness", water_.waves);
  program.set("water_albedo", to_linear(water_.color));
  // Water absorbs red first, which turns sand under it turquoise.
  program.set("water_extinction", glm::vec3(glm::dvec3(5, 1.3, 1.1) / water_.clarity));
}

}  // namespace craton::viewer
