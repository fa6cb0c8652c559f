#include "viewer/light/lighting.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "host/compile/compiled_terrain.h"
#include "viewer/gl/texture_units.h"

namespace craton::viewer {
namespace {

/// The sizes for one quality level. The shaders scale their own step counts by QUALITY.
struct QualitySizes {
  int cascades;
  int shadow_texels;
  int pattern_texels;
  int supersampling;
  int weather_rows;
  ScatterDetail scatter;
};

QualitySizes sizes_for(Quality quality) {
  constexpr std::array<QualitySizes, 3> table{{{2, 1024, 256, 1, 256, {1e4, 200, 14, 64}},
                                               {4, 2048, 512, 1, 1024, {400, 110, 6, 128}},
                                               {6, 2048, 512, 2, 1024, {300, 90, 3.5, 128}}}};
  return table.at(static_cast<size_t>(quality));
}

std::string quality_define(Quality quality) {
  return fmt::format("#define QUALITY {}", static_cast<int>(quality));
}

/// The outputs of shaders/surface_outputs.glsl.
enum SurfaceBuffer { color_buffer, normal_buffer, splat_buffer, place_buffer, number_buffer };

}  // namespace

Lighting::Lighting(Quality quality, DepthMode depth)
    : quality_(quality),
      depth_define_(depth == DepthMode::logarithmic ? "#define LOGARITHMIC_DEPTH" : ""),
      caster_program_({"terrain.vert", "shadow_caster.frag"}),
      surface_program_({"terrain.vert", "surface_buffers.frag"}, depth_define_),
      land_pass_("light_land.frag", quality_define(quality)),
      air_pass_("light_air.frag", quality_define(quality)),
      resolve_pass_("resolve.frag") {
  const QualitySizes sizes = sizes_for(quality);
  shadows_ = gl::Framebuffer({sizes.cascades * sizes.shadow_texels, sizes.shadow_texels}, {});
  glTextureParameteri(shadows_.depth(), GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTextureParameteri(shadows_.depth(), GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTextureParameteri(shadows_.depth(), GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glTextureParameteri(shadows_.depth(), GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);
}

std::vector<std::string> Lighting::set_world(const Terrain& terrain, const Recipe& recipe,
                                             Range heights) {
  const bool is_sphere = recipe.surface.shape == Shape::sphere;
  heights_ = heights;
  sea_level_ = recipe.surface.sea_level;
  air_base_ = sea_level_.value_or(std::min(heights.min, 0.0));
  exposure_gain_ = std::exp2(recipe.view.exposure);
  const double radius = recipe.surface.radius;
  const Air air =
      make_air(recipe.atmosphere, is_sphere ? std::max(radius + air_base_, radius / 8) : 0);
  air_.update(air);
  const QualitySizes sizes = sizes_for(quality_);
  if (recipe.clouds && recipe.clouds->enabled && recipe.clouds->cover > 0) {
    if (!clouds_) clouds_.emplace(quality_define(quality_), sizes.weather_rows);
    clouds_->set_world(terrain, recipe, air, air_base_);
  } else {
    clouds_.reset();
  }

  const std::vector<std::string>& materials = terrain.materials();
  std::vector<std::string> warnings = materials_.update(recipe, materials, sizes.pattern_texels);
  if (scatter_ && &scatter_->terrain() != terrain.compiled().get()) scatter_.reset();
  if (!scatter_ && !terrain.compiled()->scatter.empty()) {
    const auto rock = std::ranges::find(materials, BuiltInTexture::rock, texture_for_name);
    scatter_ = std::make_unique<ScatterRenderer>(
        terrain.compiled(), sizes.scatter, depth_define_,
        rock == materials.end() ? -1 : static_cast<int>(rock - materials.begin()));
  }
  if (scatter_)
    warnings.insert(warnings.end(), scatter_->warnings().begin(), scatter_->warnings().end());
  return warnings;
}

void Lighting::update_scatter(const Camera& camera, const Ground& ground, bool waits) {
  if (scatter_) scatter_->update(camera, ground, waits);
  shelter_ = scatter_ ? scatter_->shelter() : 0;
}

void Lighting::draw(TerrainRenderer& terrain, const Camera& camera, const Ground& ground,
                    glm::dvec3 to_sun, const gl::Framebuffer& target, double time) {
  const QualitySizes sizes = sizes_for(quality_);
  // A picture this large has fine enough pixels, and twice its size would not fit many GPUs.
  constexpr int largest_supersampled = 4096;
  const bool is_huge = std::max(target.size().x, target.size().y) > largest_supersampled;
  resize(target.size() * (is_huge ? 1 : sizes.supersampling));

  draw_shadows(terrain,
               fit_cascades(camera, ground, heights_, to_sun, sizes.cascades, sizes.shadow_texels),
               to_sun);
  draw_surface(terrain, to_sun);

  land_.bind();
  attach_scene(land_pass_, camera, ground, to_sun, time);
  materials_.attach_land(land_pass_, camera.position);
  glBindTextureUnit(gl::shadows_unit, shadows_.depth());
  for (const SurfaceBuffer buffer : {color_buffer, normal_buffer, splat_buffer}) {
    glBindTextureUnit(gl::inputs_unit + buffer, surface_.color(buffer));
  }
  land_pass_.draw();

  if (clouds_) {
    const int coarseness = quality_ == Quality::high ? 1 : 2;
    attach_scene(clouds_->pass(), camera, ground, to_sun, time);
    clouds_->draw((target.size() + coarseness - 1) / coarseness,
                  coarseness / camera.focal_pixels());
  }

  picture_.bind();
  attach_scene(air_pass_, camera, ground, to_sun, time);
  materials_.attach_water(air_pass_, camera.position, time);
  glBindTextureUnit(gl::inputs_unit, land_.color());
  air_pass_.draw();

  target.bind();
  glBindTextureUnit(gl::inputs_unit, picture_.color());
  resolve_pass_.set("is_supersampled", picture_.size() != target.size());
  resolve_pass_.draw();
}

void Lighting::resize(glm::ivec2 size) {
  if (picture_.size() == size) return;
  surface_ = gl::Framebuffer(size, {GL_RGBA8, GL_RGBA16F, GL_RGBA8, GL_RGBA32F, GL_RGBA8});
  land_ = gl::Framebuffer(size, {GL_RGBA16F}, gl::Depth::none);
  picture_ = gl::Framebuffer(size, {GL_RGBA8}, gl::Depth::none);
}

void Lighting::draw_surface(TerrainRenderer& terrain, glm::dvec3 to_sun) {
  surface_.bind();
  surface_.clear(glm::vec4(0));
  if (scatter_) scatter_->draw_visible();
  surface_program_.use();
  const Terrain* shown = terrain.shown_terrain();
  surface_program_.set("has_drainage", shown != nullptr && shown->compiled()->drainage != nullptr);
  surface_program_.set("has_more_materials",
                       shown != nullptr && shown->materials().size() > splat_materials);
  surface_program_.set("canopy_reaches", scatter_ ? scatter_->canopy_reaches() : glm::vec2(0));
  surface_program_.set("to_sun", glm::vec3(to_sun));
  materials_.attach_ice(surface_program_);
  terrain.draw_visible();
  glBindTextureUnit(gl::material_numbers_unit, surface_.color(number_buffer));
}

void Lighting::draw_shadows(TerrainRenderer& terrain, const Cascades& cascades, glm::dvec3 to_sun) {
  const int side = shadows_.size().y;
  shadows_.bind();
  shadows_.clear(glm::vec4(0));
  // A mountain beyond a cascade's sunward face is flattened onto that face, not cut off.
  glEnable(GL_DEPTH_CLAMP);
  int index = 0;
  for (const Cascade& box : cascades.boxes) {
    glViewport(index * side, 0, side, side);
    caster_program_.use();
    terrain.draw_casters(cascades.relative_to_clip(box));
    if (scatter_)
      scatter_->draw_casters(cascades.relative_to_clip(box), to_sun, 2 * box.radius / side);
    land_pass_.set(fmt::format("cascades[{}]", index++).c_str(), glm::vec4(box.centre, box.radius));
  }
  glDisable(GL_DEPTH_CLAMP);
  land_pass_.set("cascade_count", index);
  land_pass_.set("to_sun_axes", glm::mat3(cascades.to_sun_axes));
}

void Lighting::attach_scene(const gl::Program& program, const Camera& camera, const Ground& ground,
                            glm::dvec3 to_sun, double time) const {
  constexpr double no_sea = -1e30;
  const double unit = 0.5 / camera.focal_pixels();
  const glm::dmat3 screen_to_ray(camera.right() * (unit * camera.width),
                                 camera.up() * (unit * camera.height), camera.forward());
  air_.attach(program);
  program.set("has_clouds", clouds_.has_value());
  if (clouds_) clouds_->attach(program, camera.position, time);
  glBindTextureUnit(gl::places_unit, surface_.color(place_buffer));
  program.set("screen_to_ray", glm::mat3(screen_to_ray));
  program.set("ray_to_screen", glm::mat3(glm::inverse(screen_to_ray)));
  program.set("pixel_angle", 2 * unit * camera.height / surface_.size().y);
  program.set("camera_up", glm::vec3(ground.up(camera.position)));
  program.set("camera_height", ground.elevation(camera.position));
  program.set("planet_radius", ground.radius);
  program.set("air_base", air_base_);
  program.set("sea_level", sea_level_.value_or(no_sea));
  program.set("to_sun", glm::vec3(to_sun));
  program.set("exposure_gain", exposure_gain_ * std::exp2(2.1 * shelter_));
  program.set("shelter", shelter_);
}

}  // namespace craton::viewer
