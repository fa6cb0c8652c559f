// The shaders' own march through the air, beside the slow reference.
#include <glm/trigonometric.hpp>
#include <gtest/gtest.h>

#include "tests/viewer/light/reference_sky.h"
#include "viewer/camera/pose.h"
#include "viewer/gl/context.h"
#include "viewer/gl/shader_source.h"
#include "viewer/gl/texture_units.h"

namespace craton::viewer {
namespace {

constexpr const char* sky_probe = R"(
  layout(local_size_x = 1) in;
  layout(std430, binding = 0) buffer Result { vec4 radiance; vec4 transmittance; };
  uniform float altitude;
  uniform vec3 direction, to_sun;
  void main() {
    float ground = distance_to_ground(altitude, direction.y);
    Haze haze = march_air(altitude, vec3(0, 1, 0), direction, to_sun, ground < 0 ? 1e30 : ground, 18);
    radiance.rgb = haze.radiance;
    transmittance.rgb = haze.transmittance;
  })";

class Sky : public testing::Test {
 protected:
  struct Result {
    glm::vec4 radiance;
    glm::vec4 transmittance;
  };

  Sky() {
    const std::string text =
        "#version 450 core\n" + gl::load_shader_source("air_march.glsl").text + sky_probe;
    const char* source = text.c_str();
    probe_ = gl::Program(
        gl::Object<glDeleteProgram>(glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source)));
  }

  Result march(const Air& air, const SkyRay& ray, bool with_later_orders = true) {
    tables_.update(air);
    tables_.attach(probe_);
    if (!with_later_orders) glBindTextureUnit(gl::air_tables_unit + 1, 0);
    probe_.set("altitude", ray.altitude);
    probe_.set("direction", glm::vec3(ray.direction));
    probe_.set("to_sun", glm::vec3(ray.to_sun));
    probe_.use();
    Result result{};
    const gl::Buffer buffer = gl::make_buffer(sizeof(result));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer.id());
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glGetNamedBufferSubData(buffer.id(), 0, sizeof(result), &result);
    return result;
  }

 private:
  gl::OffscreenContext context_;
  AirTables tables_;
  gl::Program probe_;
};

SkyRay sky_ray(double altitude, Bearing view, double sun_elevation) {
  return {altitude, direction_of({}, {}, view), direction_of({}, {}, {0, sun_elevation})};
}

/// From high above, toward where the ray passes `miss` metres over the ground.
SkyRay ray_from_space(const Air& air, double miss, double sun_elevation) {
  return sky_ray(air.radius, {60, -glm::degrees(std::acos((air.radius + miss) / (2 * air.radius)))},
                 sun_elevation);
}

double relative_error(glm::dvec3 value, glm::dvec3 reference) {
  return glm::distance(value, reference) / glm::length(reference);
}

TEST_F(Sky, ScattersOnceAsTheReferenceDoes) {
  double worst = 0;
  for (const double radius : {6371e3, 2000.0}) {
    const Air air = make_air({}, radius);
    const double height = air.rayleigh_height;
    for (const double sun : {70.0, 20.0, 2.0}) {
      for (const SkyRay& ray :
           {sky_ray(0.001 * height, {0, 90}, sun), sky_ray(0.001 * height, {10, 15}, sun),
            sky_ray(0.001 * height, {120, 1}, sun), sky_ray(0.5 * height, {40, -15}, sun),
            ray_from_space(air, 2 * height, sun), ray_from_space(air, -0.5 * radius, sun)}) {
        SCOPED_TRACE(testing::Message()
                     << radius << " m, sun " << sun << ", mu " << ray.direction.y);
        const Result result = march(air, ray, false);
        const double error = relative_error(result.radiance, reference_single_scattering(air, ray));
        worst = std::max(worst, error);
        EXPECT_LT(error, 0.02);
        EXPECT_LT(
            glm::distance(glm::dvec3(result.transmittance), reference_transmittance(air, ray)),
            0.02);
      }
    }
  }
  RecordProperty("worst_error", std::to_string(worst));
}

TEST_F(Sky, SumsAllOrdersAsAPathTracerDoes) {
  const Air air = make_air({}, 0);
  double worst = 0;
  for (const SkyRay& ray : {sky_ray(10, {0, 90}, 45), sky_ray(10, {90, 10}, 30),
                            sky_ray(10, {180, 30}, 5), ray_from_space(air, -1e6, 60)}) {
    const glm::dvec3 once = reference_single_scattering(air, ray);
    const glm::dvec3 all = once + reference_multiple_scattering(air, ray, 20000);
    const double error = relative_error(march(air, ray).radiance, all);
    worst = std::max(worst, error);
    EXPECT_LT(error, 0.1) << ray.direction.y;
    EXPECT_GT(relative_error(once, all), 0.2) << "the later orders do not matter to this ray";
  }
  RecordProperty("worst_error", std::to_string(worst));
}

TEST_F(Sky, IsBlueAtNoonRedAtSunsetAndBlackWithoutAir) {
  const Air air = make_air({}, 0);
  const glm::vec4 noon = march(air, sky_ray(10, {180, 45}, 70)).radiance;
  EXPECT_GT(noon.b, 3 * noon.r);
  const glm::vec4 sunset = march(air, sky_ray(10, {5, 1}, 0.5)).radiance;
  EXPECT_GT(sunset.r, 3 * sunset.b);
  const Result airless = march(make_air({.enabled = false}, 1737e3), sky_ray(10, {5, 1}, 30));
  EXPECT_EQ(glm::vec3(airless.radiance), glm::vec3(0));
  EXPECT_EQ(glm::vec3(airless.transmittance), glm::vec3(1));
}

}  // namespace
}  // namespace craton::viewer
