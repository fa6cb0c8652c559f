// Small pictures of simple worlds, drawn as a screenshot is. Low quality keeps them quick.
#include <cmath>

#include <gmock/gmock.h>

#include "craton/recipe_io.h"
#include "tests/support/temporary_folder.h"
#include "tests/unit/recipe/each_extreme.h"
#include "viewer/camera/opening.h"
#include "viewer/gl/context.h"
#include "viewer/gl/debug_log.h"
#include "viewer/light/air.h"
#include "viewer/scene/scene.h"

namespace craton::viewer {
namespace {

constexpr int side = 64;

struct Photo {
  std::vector<glm::vec4> pixels;

  [[nodiscard]] glm::vec3 at(int x, int y) const { return pixels.at(y * side + x); }
  [[nodiscard]] glm::vec3 mean() const {
    glm::vec3 sum(0);
    for (const glm::vec4& pixel : pixels) sum += glm::vec3(pixel);
    return sum / static_cast<float>(pixels.size());
  }
};

/// Of the green in `first`, and in `second` once it has moved `shift` pixels to the right.
double correlation(const Photo& first, const Photo& second, int shift) {
  const glm::dvec2 mean(first.mean().g, second.mean().g);
  glm::dvec3 sums(0);
  for (int y = 0; y < side; ++y) {
    for (int x = shift; x < side; ++x) {
      const glm::dvec2 pair = glm::dvec2(first.at(x, y).g, second.at(x - shift, y).g) - mean;
      sums += glm::dvec3(pair * pair, pair.x * pair.y);
    }
  }
  return sums.z / std::sqrt(sums.x * sums.y);
}

class Picture : public testing::Test {
 protected:
  void TearDown() override { EXPECT_THAT(log_.take(), testing::IsEmpty()); }

  void show(const Recipe& recipe) {
    if (scene_) return scene_->set_world(World(recipe));
    SceneSettings settings{{.memory_bytes = size_t{128} << 20U}, Quality::low};
    settings.terrain.detail = {.pixel_error = 1, .texel_pixels = 1};
    scene_.emplace(World(recipe), BackendOptions{.kind = BackendKind::cpu}, settings);
  }

  Photo photograph(const Viewpoint& viewpoint, Bearing sun) {
    const Ground& ground = scene().world().ground;
    scene().navigator() = Navigator(ground, pose_at(ground, viewpoint));
    scene().set_sun(sun);
    scene().draw_finished({side, side});
    return {scene().picture().read_floats()};
  }

  Scene& scene() { return *scene_; }

  /// Metres across one pixel, of ground that lies `distance` away.
  static double pixel_span(double distance) {
    return 2 * distance * std::tan(glm::radians(OpeningView{}.field_of_view / 2)) / side;
  }

 private:
  gl::OffscreenContext context_;
  gl::DebugLog log_;
  std::optional<Scene> scene_;
};

TEST_F(Picture, ShadowsFallWhereARayToTheSunMeetsTheGround) {
  show({.layers = {{.wavelength = 700, .octaves = 1, .amplitude = 250}},
        .atmosphere = {.enabled = false}});
  const Ground& ground = scene().world().ground;
  const Bearing sun{230, 9};
  const Photo photo = photograph({{0, 0}, 2000, 0, -90}, sun);
  const glm::dvec3 eye = scene().navigator().pose().position;
  const glm::dvec3 to_sun = direction_of(ground, eye, sun);

  // Only slopes that face the sun count, as the others are dark without any shadow map.
  std::array<int, 2> found{};
  std::array<int, 2> agreed{};
  for (int y = 0; y < side; y += 2) {
    for (int x = 0; x < side; ++x) {
      const glm::dvec2 slant = (glm::dvec2(x, y) + 0.5 - side / 2.0) * pixel_span(1);
      const glm::dvec3 ray = glm::normalize(glm::dvec3(slant.x, -1, slant.y));
      const glm::dvec3 point = eye + ray * ground.trace(eye, ray, 1e4).value();
      if (ground.altitude(point + to_sun) < 0.12) continue;
      const auto hidden = [&](double lift) {
        return ground.trace(point + glm::dvec3(0, lift, 0), to_sun, 3000).has_value();
      };
      const bool is_shadowed = hidden(0.1);
      if (is_shadowed != hidden(1.5 * pixel_span(2000))) continue;  // Too near the edge to tell.
      ++found.at(is_shadowed);
      agreed.at(is_shadowed) += (photo.at(x, y).g < 0.2) == is_shadowed;
    }
  }
  for (const size_t kind : {0, 1}) {
    EXPECT_GT(found.at(kind), 40) << kind;
    EXPECT_GT(agreed.at(kind), 0.9 * found.at(kind)) << kind;
  }
}

TEST_F(Picture, TexturesStayOnTheGroundOfAnEarthAndDoNotRepeat) {
  const Recipe earth{.surface = {.shape = Shape::sphere}, .colors = {{.material = "dirt"}}};
  show(earth);
  const double degrees_a_metre = glm::degrees(1 / earth.surface.radius);
  // Here the camera's X passes a point where the texture coordinates wrap.
  const double wrap =
      glm::degrees(std::asin(Material{}.size * 256 * 3000.5 / earth.surface.radius));
  const auto from = [&](double metres_east) {
    return photograph({{0, wrap + metres_east * degrees_a_metre}, 1, 0, -90}, {0, 50});
  };
  const Photo here = from(-5 * pixel_span(1));
  EXPECT_GT(correlation(here, from(5 * pixel_span(1)), 10), 0.98);
  EXPECT_LT(correlation(here, from(5 * pixel_span(1)), 8), 0.8);

  show({.colors = earth.colors});
  const auto at = [&](double x) { return photograph({{x, 0}, 2, 0, -90}, {0, 50}); };
  EXPECT_LT(correlation(at(0), at(Material{}.size), 0), 0.4);
}

TEST_F(Picture, ShowsTheRecipesImageOrSaysWhyNot) {
  const test::TemporaryFolder folder;
  const gl::Framebuffer green({8, 4});
  green.clear({0.1, 0.6, 0.1, 1});
  OutputFile file(folder.path() / "green.png");
  write_screenshot(green, file);

  Recipe recipe{.colors = {{.material = "lawn"}},
                .materials = {{.name = "lawn",
                               .texture = BuiltInTexture::none,
                               .image = "green.png",
                               .tint = false}},
                .folder = folder.path()};
  show(recipe);
  const glm::vec3 replaced = photograph({{0, 0}, 2, 0, -90}, {0, 60}).mean();
  EXPECT_GT(replaced.g, 2 * replaced.r);
  EXPECT_THAT(scene().warnings(), testing::IsEmpty());

  recipe.materials[0].image = folder.write("text.png", "no picture").filename();
  show(recipe);
  const glm::vec3 plain = photograph({{0, 0}, 2, 0, -90}, {0, 60}).mean();
  EXPECT_NEAR(plain.g, plain.r, 0.05);
  EXPECT_THAT(scene().warnings(), testing::ElementsAre(testing::HasSubstr("text.png")));
}

TEST_F(Picture, WaterHidesItsBedWithDepthAndGlints) {
  const auto sea = [&](double depth, Bearing sun) {
    show({.surface = {.sea_level = depth}, .colors = {{.color = {200, 180, 140}}}});
    return photograph({{0, 0}, 300, 0, -50}, sun).mean();
  };
  const glm::vec3 dry = sea(-1, {180, 50});
  const glm::vec3 shallow = sea(3, {180, 50});
  const glm::vec3 deep = sea(200, {180, 50});
  EXPECT_GT(dry.r, dry.g);
  EXPECT_GT(shallow.g, shallow.r + 0.1);
  EXPECT_GT(deep.b, deep.g);
  EXPECT_LT(deep.g, shallow.g / 2);
  EXPECT_GT(sea(200, {0, 50}).r, deep.r + 0.1);
}

TEST_F(Picture, EachOfSixteenMaterialsHasItsOwnTexture) {
  std::string text = "surface.shape = 'plane'\n";
  for (int i = 0; i < 16; ++i) text += "[[color]]\nmaterial = 'm" + std::to_string(i) + "'\n";
  const auto contrast = [&](const std::string& plain) {
    show(parse_recipe(text + "[[material]]\ntexture = 'none'\nname = '" + plain + "'"));
    const Photo photo = photograph({{0, 0}, 3, 0, -90}, {0, 40});
    double sum = 0;
    for (int x = 1; x < side; ++x) sum += std::abs(photo.at(x, 30).g - photo.at(x - 1, 30).g);
    return sum / side;
  };
  EXPECT_LT(4 * contrast("m15"), contrast("m14"));
}

// As the camera climbs, trees become impostors and then the canopy's colour.
TEST_F(Picture, AForestKeepsItsBrightnessAtEveryDistance) {
  const auto plant = [&](const std::string& floor, const std::string& density) {
    show(parse_recipe("surface.shape = 'plane'\natmosphere.haze = 0\n[[color]]\ncolor = '" + floor +
                      "'\n[[scatter]]\nmodel = 'broadleaf'\nspacing = 7\ndensity = " + density));
  };
  const auto brightness = [&](double altitude) {
    scene().navigator() = Navigator(scene().world().ground,
                                    pose_at(scene().world().ground, {{0, 0}, altitude, 0, -60}));
    scene().set_sun({100, 45});
    scene().draw_finished({256, 256});
    return Photo{scene().picture().read_floats()}.mean().r;
  };
  plant("#807860", "0");
  const float bare = brightness(1500);
  plant("#807860", "1");
  EXPECT_LT(brightness(1500), 0.7 * bare);

  plant("#404830", "1");
  const float far = brightness(1500);
  for (const double altitude : {90, 150, 220, 300})
    EXPECT_NEAR(brightness(altitude) / far, 1, 0.2) << altitude;
}

TEST_F(Picture, CloudsHideTheSkyShadeTheGroundAndDrift) {
  const auto photos = [&](const std::string& cover, double time) {
    show(parse_recipe("surface.shape = 'plane'\n[clouds]\ncover = " + cover));
    scene().set_time(time);
    return std::pair(photograph({{0, 0}, 10, 0, 50}, {180, 50}),
                     photograph({{0, 0}, 1500, 0, -90}, {180, 50}));
  };
  const auto [blue, sunlit] = photos("0", 0);
  const auto [grey, shaded] = photos("1", 0);
  EXPECT_LT(blue.mean().r / blue.mean().b, 0.65);
  EXPECT_GT(grey.mean().r / grey.mean().b, 0.75);
  EXPECT_LT(shaded.mean().g, 0.92 * sunlit.mean().g);
  const Photo before = photos("0.6", 0).first;
  EXPECT_GT(correlation(before, photos("0.6", 0.1).first, 0), 0.95);
  EXPECT_LT(correlation(before, photos("0.6", 900).first, 0), 0.7);
}

TEST_F(Picture, FromOrbitCloudsKeepOffTheDeserts) {
  const auto brightness = [&](const std::string& rain) {
    show(parse_recipe("[surface]\nshape = 'sphere'\nsea_level = 100\n[clouds]\n[climate]\nrain = " +
                      rain));
    return photograph({{0, 0}, 5e6, 0, -90}, {90, 30}).mean().r;
  };
  EXPECT_GT(brightness("1"), 1.3 * brightness("0.05"));
}

TEST_F(Picture, WavesMove) {
  show(parse_recipe("[surface]\nshape = 'plane'\nsea_level = 100"));
  const auto at = [&](double time) {
    scene().set_time(time);
    return photograph({{0, 0}, 6, 0, -60}, {0, 50});
  };
  const Photo first = at(0);
  EXPECT_EQ(first.pixels, at(0).pixels);
  EXPECT_GT(correlation(first, at(0.005), 0), 0.98);
  EXPECT_LT(correlation(first, at(3), 0), 0.9);
}

TEST_F(Picture, EveryQualityAndDepthModeDrawsTheSameLandscape) {
  show({.surface = {.sea_level = 0}, .layers = {{.octaves = 3}}});
  const auto landscape = [&] { return photograph({{0, 0}, 400, 0, -12}, {250, 30}); };
  const Photo low = landscape();
  EXPECT_GT(low.at(side / 2, 0).b, low.at(side / 2, 0).r + 0.1) << "the sky is not blue";
  for (const Quality quality : {Quality::medium, Quality::high}) {
    SceneSettings settings = scene().settings();
    settings.quality = quality;
    settings.terrain.depth =
        quality == Quality::high ? DepthMode::logarithmic : DepthMode::reversed;
    scene().set_settings(settings);
    EXPECT_GT(correlation(low, landscape(), 0), 0.9);
  }
}

// A picture's bytes cannot be NaN, so this looks at what goes into it, and at OpenGL's log.
TEST_F(Picture, TheLooksExtremesGiveAFiniteCameraAndAir) {
  for (const Shape shape : {Shape::plane, Shape::sphere}) {
    const World world({.surface = {.shape = shape, .sea_level = 0},
                       .colors = {{.material = "rock"}},
                       .materials = {{.name = "rock"}}});
    Recipe together = world.recipe;
    for (const auto& [key, values] : test::extremes_of(world.recipe)) {
      if (!test::is_for_viewer(key)) continue;
      for (const std::string& value : values) {
        Recipe recipe = world.recipe;
        set_recipe_key(recipe, key, value);
        const auto [viewpoint, sun] = choose_opening(recipe.view, world.ground, world.side);
        const Pose pose = pose_at(world.ground, viewpoint);
        const Air air =
            make_air(recipe.atmosphere, shape == Shape::plane ? 0 : recipe.surface.radius);
        const glm::dvec3 sum = pose.position + axes_of(world.ground, pose).up +
                               direction_of(world.ground, pose.position, sun) + air.top +
                               air.rayleigh_scattering + air.mie_scattering + air.ozone_absorption;
        EXPECT_TRUE(std::isfinite(sum.x + sum.y + sum.z)) << key << '=' << value;
      }
      // The lowest on the plane, and the highest on the sphere.
      set_recipe_key(together, key, values.at(shape == Shape::plane ? 0 : 1));
    }
    together.atmosphere.enabled = true;
    show(together);
    const CameraAndSun opening = choose_opening(together.view, world.ground, world.side);
    photograph(opening.viewpoint, opening.sun);
  }
}

TEST(Cascades, EncloseTheViewAndMoveByWholeTexels) {
  const glm::dvec3 to_sun = glm::normalize(glm::dvec3(1, 0.4, 0.2));
  Camera camera{.position = {1e6, 50, 0}};
  const Cascades first = fit_cascades(camera, {}, {0, 1000}, to_sun, 4, 1024);
  ASSERT_EQ(first.boxes.size(), 4);
  for (double distance = 1; distance < 2e4; distance *= 1.3) {
    const glm::dvec4 corner(distance * glm::dvec3(glm::dvec2(640, 360) / camera.focal_pixels(), -1),
                            1);
    EXPECT_TRUE(std::ranges::any_of(first.boxes, [&](const Cascade& box) {
      const glm::dvec4 clip = first.relative_to_clip(box) * corner;
      return std::max({std::abs(clip.x), std::abs(clip.y), std::abs(2 * clip.z - 1)}) < 0.89;
    })) << distance;
  }

  const glm::dvec3 step(7.3, 0, -3.1);
  camera.position += step;
  const Cascades second = fit_cascades(camera, {}, {0, 1000}, to_sun, 4, 1024);
  const glm::dvec4 texels = 512.0 * (first.relative_to_clip(first.boxes[0]) * glm::dvec4(step, 1) -
                                     second.relative_to_clip(second.boxes[0])[3]);
  EXPECT_NEAR(texels.x, std::round(texels.x), 1e-5);
  EXPECT_NEAR(texels.y, std::round(texels.y), 1e-5);
}

}  // namespace
}  // namespace craton::viewer
