#include "viewer/light/clouds.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <glm/gtc/quaternion.hpp>

#include "cuda/terrain/climate.h"
#include "host/base/parallel.h"
#include "host/compile/compiled_terrain.h"
#include "viewer/gl/texture_units.h"

namespace craton::viewer {
namespace {

constexpr int cloud_noise_side = 64;
/// A plane's weather map is this wide, in metres, and is mirrored beyond.
constexpr double plane_weather_width = 6e5;

/// Adds an octave of puffs: the nearer to a random point, the denser. It tiles.
void add_puffs(int cells, float share, std::vector<float>& values) {
  RandomStream random{Seed(cells)};
  std::vector<glm::vec3> points(static_cast<size_t>(cells) * cells * cells);
  for (glm::vec3& point : points)
    point = {random.between(0, 1), random.between(0, 1), random.between(0, 1)};
  constexpr size_t side = cloud_noise_side;
  for_each_in_parallel(side, [&](size_t z) {
    for (size_t i = 0; i < side * side; ++i) {
      const size_t y = i / side;
      const glm::vec3 at = (glm::vec3(i % side, y, z) + 0.5F) * (static_cast<float>(cells) / side);
      float nearest = 1;
      for (int k = 0; k < 27; ++k) {
        const glm::ivec3 cell = glm::ivec3(at) + glm::ivec3(k % 3, k / 3 % 3, k / 9) - 1;
        const glm::ivec3 wrapped = cell & (cells - 1);
        const glm::vec3 apart =
            glm::vec3(cell) + points[(wrapped.z * cells + wrapped.y) * cells + wrapped.x] - at;
        nearest = std::min(nearest, glm::dot(apart, apart));
      }
      values[z * side * side + i] -= share * std::sqrt(nearest + 0.03F);
    }
  });
}

/// Its mean is 0.5, and its deviation 1 / 6.5.
gl::Texture make_cloud_noise() {
  constexpr int side = cloud_noise_side;
  std::vector<float> values(size_t{side} * side * side);
  add_puffs(4, 1, values);
  add_puffs(8, 0.75F, values);
  add_puffs(16, 0.55F, values);
  double sum = 0;
  double squares = 0;
  for (const double value : values) {
    sum += value;
    squares += value * value;
  }
  const auto count = static_cast<double>(values.size());
  const double deviation = std::sqrt(squares / count - sum * sum / count / count);
  for (float& value : values)
    value = static_cast<float>(0.5 + (value - sum / count) / deviation / 6.5);
  gl::Texture texture = gl::make_texture(GL_TEXTURE_3D, GL_R8, {side, side, side},
                                         {.wrap = GL_REPEAT, .mipmaps = true});
  glTextureParameteri(texture.id(), GL_TEXTURE_WRAP_R, GL_REPEAT);
  glTextureSubImage3D(texture.id(), 0, 0, 0, 0, side, side, side, GL_RED, GL_FLOAT, values.data());
  glGenerateTextureMipmap(texture.id());
  return texture;
}

}  // namespace

CloudLayer::CloudLayer(const std::string& preamble, int rows)
    : pass_("clouds.frag", preamble),
      noise_(make_cloud_noise()),
      weather_({2 * rows, rows}, {GL_RG16F}, gl::Depth::none) {}

void CloudLayer::set_world(const Terrain& terrain, const Recipe& recipe, const Air& air,
                           double air_base) {
  const Clouds clouds = recipe.clouds.value_or(Clouds{});
  const bool is_painted = painted_.lock() == terrain.compiled() && clouds.cover == clouds_.cover;
  clouds_ = clouds;
  radius_ = terrain.compiled()->program.radius;
  base_ = air_base + clouds.altitude.value_or(0.3 * air.rayleigh_height);
  thickness_ = clouds.thickness.value_or(0.2 * air.rayleigh_height);
  if (!is_painted) paint_weather(terrain);
  painted_ = terrain.compiled();
}

void CloudLayer::paint_weather(const Terrain& terrain) {
  const CompiledTerrain& compiled = *terrain.compiled();
  const ClimateProgram& climate = compiled.program.climate;
  const gl::ScreenPass painter("weather.frag");
  gl::Texture rain;
  if (climate.applies) {
    const glm::ivec2 size = glm::ivec2(climate.sides[0], climate.sides[1]) + 2 * climate_apron;
    const std::span cells(compiled.view().table<ClimateCell>(climate.cells),
                          static_cast<size_t>(size.x) * size.y);
    std::vector<float> values(cells.size());
    std::ranges::transform(cells, values.begin(), &ClimateCell::log_rain);
    rain = gl::make_texture(GL_R16F, size);
    glTextureSubImage2D(rain.id(), 0, 0, 0, size.x, size.y, GL_RED, GL_FLOAT, values.data());
    glBindTextureUnit(gl::inputs_unit, rain.id());

    // Each column of this gives one of the climate's texture coordinates, from (u, v, 1).
    glm::dmat3 rows(0);
    for (int i = 0; i < 2; ++i) {
      const Vec3<double>& row = climate.rows[i];
      if (radius_ > 0) {
        rows[i][i] = climate.sides[i];
      } else {
        rows[i] = glm::dvec3(row[0], row[2], -(row[0] + row[2]) / 2) * plane_weather_width +
                  glm::dvec3(0, 0, row[1] + 0.5);
      }
      rows[i] = (rows[i] + glm::dvec3(0, 0, climate_apron)) / static_cast<double>(size[i]);
    }
    painter.set("map_to_climate", glm::mat3(glm::transpose(rows)));
  }
  painter.set("has_climate", climate.applies);
  painter.set("is_sphere", radius_ > 0);
  // The logistic curve is close to the share of a normal distribution that lies above a value.
  const double cover = std::clamp(clouds_.cover, 1e-4, 1 - 1e-4);
  painter.set("cover_bias", 0.25 + 0.7 * std::log(cover / (1 - cover)));
  painter.set("seed", static_cast<int>(Seed(terrain.recipe().seed).child("clouds").word() % 65536));
  weather_.bind();
  painter.draw();
  glTextureParameteri(weather_.color(), GL_TEXTURE_WRAP_S,
                      radius_ > 0 ? GL_REPEAT : GL_MIRRORED_REPEAT);
  glTextureParameteri(weather_.color(), GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT);
}

void CloudLayer::attach(const gl::Program& program, glm::dvec3 camera, double time) const {
  glBindTextureUnit(gl::weather_unit, weather_.color());
  glBindTextureUnit(gl::cloud_noise_unit, noise_.id());
  program.set("cloud_base", base_);
  program.set("cloud_thickness", thickness_);
  // They drift east. A planet's layer turns about its axis; its weather stays, with its climate.
  const double drift = clouds_.speed * time;
  const glm::dmat3 askew = glm::mat3_cast(glm::angleAxis(0.9, glm::normalize(glm::dvec3(3, 1, 2))));
  const glm::dmat3 axes =
      radius_ > 0 ? askew * glm::mat3_cast(glm::angleAxis(-drift / radius_, glm::dvec3(0, 1, 0)))
                  : askew;
  const glm::dvec3 origin = axes * (radius_ > 0 ? camera : camera - glm::dvec3(drift, 0, 0));
  program.set("cloud_axes", glm::mat3(axes));
  program.set(
      "weather_origin",
      radius_ > 0
          ? glm::vec3(0.5, 0, 0)
          : glm::vec3(glm::mod(glm::dvec2(camera.x, camera.z) / plane_weather_width + 0.5, 2.0),
                      1 / plane_weather_width));
  double size = 113 * thickness_;
  for (int i = 0; i < 4; ++i, size /= 7.7) {
    program.set(fmt::format("cloud_origins[{}]", i).c_str(),
                glm::vec4(glm::fract(origin / size), 1 / size));
  }
}

void CloudLayer::draw(glm::ivec2 size, double pixel_angle) {
  if (picture_.size() != size)
    picture_ = gl::Framebuffer(size, {GL_RGBA16F, GL_R32F}, gl::Depth::none);
  picture_.bind();
  pass_.set("cloud_pixel_angle", pixel_angle);
  pass_.draw();
  for (int i = 0; i < 2; ++i) glBindTextureUnit(gl::clouds_unit + i, picture_.color(i));
}

}  // namespace craton::viewer
