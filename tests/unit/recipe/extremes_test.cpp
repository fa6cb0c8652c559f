// Hostile recipes give finite terrain or an input Error: never a NaN, a crash or another exception.
#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include <gtest/gtest.h>

#include "craton/craton.h"
#include "tests/support/refusal.h"
#include "tests/support/temporary_folder.h"
#include "tests/unit/recipe/each_extreme.h"

namespace craton::test {
namespace {

const std::string& busy_text() {
  static const std::string text = read_file(CRATON_SOURCE_DIR "/tests/unit/recipe/busy.toml");
  return text;
}

/// What to make besides samples and a plain mesh. Each takes far longer than those.
struct Extras {
  bool compaction = false;
  bool voxels = false;
};

/// The numbers that a terrain gives, each checked as it is taken.
class Harvest {
 public:
  Harvest(const Recipe& recipe, Extras extras) : terrain_(recipe) {
    take_samples(0);
    if (!recipe.drainage) take_samples(1);  // At a footprint, coarse octaves can be interpolated.
    MeshOptions options{.resolution = Resolution{4}, .detail = 20, .backend = one_thread};
    if (extras.compaction) options.compaction.max_triangles = 14;
    const Mesh mesh = make_mesh(terrain_, options);
    take(std::array{mesh.report.measured_error});
    take_vertices(mesh.vertices);
    if (extras.voxels) take_voxels();
    if (!recipe.scatter.empty()) take_instances(10 * recipe.scatter[0].spacing);
  }

  [[nodiscard]] bool is_sound() const { return is_sound_; }
  [[nodiscard]] const std::vector<double>& numbers() const { return numbers_; }

 private:
  void take(const auto& numbers) {
    for (const double number : numbers) {
      is_sound_ &= std::isfinite(number);
      numbers_.push_back(number);
    }
  }

  void take_normal(const std::array<float, 3>& normal) {
    is_sound_ &= std::abs(std::hypot(normal[0], normal[1], normal[2]) - 1) < 1e-3;
    take(normal);
  }

  void take_samples(double detail) {
    std::vector<Point> points(32);
    for (int i = 0; Point & point : points) {
      point = {i * 93.1 - 1400, 900.0 - 2 * i * i, i * 37 % 32 * 87.0 - 1300};
      ++i;
    }
    for (const Sample& sample : terrain_.sample(points, detail, one_thread)) {
      is_sound_ &= sample.slope >= 0 && sample.slope <= 90.01;
      take(std::array{sample.height, sample.erosion, sample.temperature, sample.rain});
      take_normal(sample.normal);
      take(sample.color);
    }
  }

  void take_vertices(const std::vector<MeshVertex>& vertices) {
    for (const MeshVertex& vertex : vertices) {
      take(vertex.position);
      take(vertex.tangent);
      take_normal(vertex.normal);
    }
  }

  void take_instances(double side) {
    const Surface& surface = terrain_.recipe().surface;
    const Terrain flat =
        surface.shape == Shape::sphere ? terrain_.flattened({{20, 30}, surface.radius}) : terrain_;
    for (const Instance& instance :
         make_instances(flat, {.region = Region{0, 0, side, side}, .backend = one_thread})) {
      take(instance.position);
      take(std::array{instance.yaw, instance.scale});
    }
  }

  /// A thin slab across the surface.
  void take_voxels() {
    const Surface& surface = terrain_.recipe().surface;
    const double level = surface.shape == Shape::sphere ? surface.radius : 0;
    const VoxelWorld world(terrain_, 8, 1);
    const VoxelRange range{{-16, static_cast<int64_t>(level / 8) - 20, 0}, {32, 32, 4}};
    std::vector<uint8_t> voxels(range.count());
    world.fill(range, voxels, one_thread);
    is_sound_ &= std::ranges::max(voxels) < world.materials().size();
    numbers_.insert(numbers_.end(), voxels.begin(), voxels.end());
    for (const VoxelMaterial& material : world.materials()) take(material.color);
    take_vertices(world.mesh(range, {}, one_thread).vertices);
  }

  static constexpr BackendOptions one_thread{.kind = BackendKind::cpu, .threads = 1};
  Terrain terrain_;
  std::vector<double> numbers_;
  bool is_sound_ = true;
};

/// Drainage and a climate are slow to solve, so their keys are tried apart.
enum class KeyGroup { usual, drainage, world };

KeyGroup group_of(std::string_view key) {
  if (key.starts_with("drainage.") || key.ends_with(".hardness")) return KeyGroup::drainage;
  return key.starts_with("climate.") || key.starts_with("sculpt.") || key.starts_with("scatter.")
             ? KeyGroup::world
             : KeyGroup::usual;
}

class Extremes : public testing::TestWithParam<Shape> {
 protected:
  Extremes() {
    folder_.write("map.r16", "A map of 4 by 4 samples, in text");
    busy = load_recipe(folder_.write("busy.toml", busy_text()));
    busy.surface.shape = GetParam();
  }

  /// What the busy recipe gives with these settings, or nothing if that is refused.
  std::optional<std::vector<double>> harvest(const std::vector<Setting>& settings,
                                             Extras extras) const {
    Recipe recipe = busy;
    std::string flags;
    std::optional<Harvest> found;
    for (const auto& [key, value] : settings) flags += fmt::format(" --set {}={}", key, value);
    const std::string outcome = refusal_of([&] {
      for (const auto& [key, value] : settings) set_recipe_key(recipe, key, value);
      found.emplace(recipe, extras);
    });
    EXPECT_NE(outcome, "(not an input error)") << flags;
    if (!found) return std::nullopt;
    EXPECT_TRUE(found->is_sound()) << flags;
    return found->numbers();
  }

  /// Without the keys that only the viewer reads.
  [[nodiscard]] std::vector<KeyExtremes> terrain_keys(KeyGroup group = KeyGroup::usual) const {
    std::vector<KeyExtremes> keys = extremes_of(busy);
    std::erase_if(keys, [&](const KeyExtremes& key) {
      return is_for_viewer(key.key) || group_of(key.key) != group;
    });
    return keys;
  }

  Recipe busy;

 private:
  TemporaryFolder folder_;
};

TEST_P(Extremes, OfEachKeyAlone) {
  const std::array usual{harvest({}, {}), harvest({}, {.voxels = true})};
  ASSERT_TRUE(usual[0] && usual[1]);
  // A key that never changed a number would have passed without being tried.
  std::map<std::string, bool> has_effect;
  for (const auto& [key, values] : terrain_keys()) {
    const bool voxels = is_for_volumes(key);
    // A planet's voxels are slow to make, and are left to the combinations.
    if (voxels && GetParam() == Shape::sphere) continue;
    std::string kind = key;
    std::erase_if(kind, [](char letter) { return letter >= '0' && letter <= '9'; });
    bool& changed = has_effect[kind];
    for (const std::string& value : values) {
      const auto numbers = harvest({{key, value}}, {.voxels = voxels});
      changed |= numbers && numbers != usual.at(voxels ? 1 : 0);
    }
  }
  // A headerless file has but one size and one encoding, and goes once around a sphere.
  has_effect.erase("layer..input_size");
  has_effect.erase("layer..encoding");
  if (GetParam() == Shape::sphere) has_effect.erase("layer..spacing");
  EXPECT_GT(has_effect.size(), 60);
  for (const auto& [key, changed] : has_effect) EXPECT_TRUE(changed) << key;
}

TEST_P(Extremes, OfEachKeyOfClimateSculptsAndScatter) {
  busy = parse_recipe(
      "surface = { shape = 'plane', radius = 2000 }\n[[layer]]\noctaves = 2\n[[scatter]]\n"
      "[[sculpt]]\npoints = [[0, 0], [40, 10], [10, 50]]\nfalloff = 900");
  busy.surface.shape = GetParam();
  const auto usual = harvest({}, {});
  ASSERT_TRUE(usual);
  int effective = 0;
  for (const auto& [key, values] : terrain_keys(KeyGroup::world)) {
    bool changed = false;
    for (const std::string& value : values) {
      const auto numbers = harvest({{key, value}}, {});
      changed |= numbers && numbers != usual;
    }
    effective += static_cast<int>(changed);
  }
  EXPECT_GT(effective, 24);
}

TEST_P(Extremes, OfEachKeyOfDrainage) {
  busy.drainage = Drainage{.resolution = 128};
  ASSERT_TRUE(harvest({}, {}));
  for (const auto& [key, values] : terrain_keys(KeyGroup::drainage)) {
    // A fine base is slow to solve, and one layer's hardness stands for all.
    if (key == "drainage.resolution" || (key.starts_with("layer") && key != "layer.0.hardness"))
      continue;
    int accepted = 0;
    for (const std::string& value : values) accepted += harvest({{key, value}}, {}) ? 1 : 0;
    EXPECT_GT(accepted, 0) << key;
  }
}

TEST_P(Extremes, OfKeysTogether) {
  static std::mt19937_64 random(1);  // Static, so that --gtest_repeat searches further.
  const std::vector<KeyExtremes> keys = terrain_keys();
  constexpr int trials = 200;
  int accepted = 0;
  for (int trial = 0; trial < trials; ++trial) {
    // Keys of one table meet in the same sums, so one table gets many.
    const std::string& chosen = keys[random() % keys.size()].key;
    const std::string table = chosen.substr(0, chosen.rfind('.') + 1);
    std::vector<Setting> settings;
    for (const auto& [key, values] : keys) {
      if (key.ends_with("input_size")) continue;
      if (random() % (key.starts_with(table) ? 2 : 8 + trial % 50) != 0) continue;
      settings.push_back({key, values[random() % values.size()]});
    }
    const bool voxels =
        GetParam() == Shape::plane ? is_for_volumes(chosen) || trial % 8 == 1 : trial % 20 == 1;
    const Extras extras{trial % 4 == 0, voxels};
    accepted += harvest(settings, extras).has_value() ? 1 : 0;
  }
  EXPECT_GT(accepted, trials / 2);
}

INSTANTIATE_TEST_SUITE_P(, Extremes, testing::Values(Shape::plane, Shape::sphere),
                         [](const auto& test) {
                           return std::string(names_of(test.param)[test.index]);
                         });

TEST(MangledText, IsParsedOrRefusedWithItsLine) {
  constexpr std::string_view letters = "[]{}\"'=.,#\\\n\r\t -+_:0189aexuTZ\xc3\xa9\xff\x01";
  static std::mt19937_64 random(1);  // Static, so that --gtest_repeat searches further.
  for (int trial = 0; trial < 1000; ++trial) {
    std::string text = busy_text();
    for (uint64_t edits = 1 + random() % 4; edits > 0; --edits) {
      const size_t at = random() % text.size();
      const size_t removed = random() % 3;
      std::string added(random() % 4, ' ');
      for (char& letter : added) letter = letters[random() % letters.size()];
      text.replace(at, removed, added);
    }
    const std::string outcome = refusal_of([&] {
      const Recipe recipe = parse_recipe(text, "r");
      EXPECT_EQ(parse_recipe(write_recipe(recipe)), recipe) << text;
    });
    ASSERT_TRUE(outcome == "(accepted)" || outcome.starts_with("r:")) << outcome << '\n' << text;
  }
}

}  // namespace
}  // namespace craton::test
