// Plants are tubes of wood and many small leaves. A leaf's normal leans outward from its crown, and
// its colour darkens toward the inside, so that a crown shades as one soft body.
#include <algorithm>
#include <cmath>
#include <functional>

#include "cuda/math/trigonometry.h"
#include "host/base/seed.h"
#include "host/base/srgb.h"
#include "host/formats/model/model.h"

namespace craton {
namespace {

using Float3 = Vec3<float>;

constexpr Float3 upward{0, 1, 0};
constexpr Float3 bark{0.14f, 0.11f, 0.08f};

/// The level unit vector at that angle.
Float3 around(float degrees) {
  const SineCosine angle = sine_cosine(degrees);
  return {static_cast<float>(angle.cosine), 0, static_cast<float>(angle.sine)};
}

class ModelMaker {
 public:
  ModelMaker(const Float3& color, int detail) : color_(color), detail_(detail) {}

  Model finish() {
    leaves_.is_foliage = true;
    Model model{{std::move(solid_), std::move(leaves_)}};
    std::erase_if(model.parts, [](const ModelPart& part) { return part.indices.empty(); });
    return model;
  }

  void conifer() {
    constexpr float height = 19;
    tube([](float t) { return upward * (t * (height + 0.5f) - 1); }, 0.27f, 0.02f, 2, bark);
    const int boughs = by_detail(80, 170, 170);
    for (int i = 0; i < boughs; ++i) {
      const float t = static_cast<float>(i) / static_cast<float>(boughs);
      const float length =
          (3.4f * (1 - t) + 0.3f) * shape(0.7f, 1.15f) * lesser(0.7f + 3 * t, 1.0f);
      const Float3 out = around(137.5f * static_cast<float>(i) + shape(-20, 20));
      bough(upward * (4.2f + t * (height - 4.5f)), out, length, 0.55f - 0.85f * t,
            shape(0.8f, 1.2f) * (0.75f + 0.45f * t));
    }
  }

  void broadleaf() { crown({5.2f, 5.6f, 5.2f}, 10.4f, 0.27f, 34, {1.9f, 1.5f, 1.9f}, 1); }
  void acacia() { crown({5.2f, 1.0f, 5.2f}, 6.8f, 0.22f, 22, {1.7f, 0.5f, 1.7f}, 0.7f); }
  void shrub() { crown({0.85f, 0.55f, 0.85f}, 0.55f, 0.02f, 9, {0.5f, 0.42f, 0.5f}, 0.8f); }

  void palm() {
    const auto stem = [](float t) { return Float3{1.6f * t * t, 14 * t - 1, 0}; };
    tube(stem, 0.24f, 0.14f, 5, bark * 1.3f);
    for (int frond = 0; frond < 22; ++frond) {
      const Float3 out = around(137.5f * static_cast<float>(frond));
      const float lift = 1.1f - 0.07f * static_cast<float>(frond);
      const auto rib = [&](float t) {
        return stem(1) + out * (t * (4.2f - magnitude(lift))) +
               upward * (t * (3.4f * lift - 2.3f * t));
      };
      const int pairs = by_detail(5, 16, 36);
      for (int i = 0; i < 2 * pairs; ++i) {
        const int pair = i / 2;
        const float step = 1 / static_cast<float>(pairs);
        const float t = static_cast<float>(pair) * step;
        const Float3 side = cross(out, upward) * (i % 2 == 0 ? 1.0f : -1.0f);
        const Float3 tip =
            rib(t + step) + (side + out * 0.4f - upward * 0.5f) * (0.35f + 2.4f * t * (1 - t));
        leaf({rib(t), rib(t + 1.2f * step), tip}, upward + side * 0.4f + out * t,
             0.9f + 0.25f * lift);
      }
    }
  }

  void cactus() {
    tube([](float t) { return upward * (t * 5.6f - 0.6f); }, 0.3f, 0.27f, 7, color_);
    for (int arm = 0; arm < 3; ++arm) {
      const Float3 out = around(130.0f * static_cast<float>(arm));
      const float base = shape(1.3f, 2.6f);
      const float rise = shape(1.2f, 2.0f);
      tube(
          [&](float t) {
            return out * (0.85f * (1 - (1 - t) * (1 - t) * (1 - t))) +
                   upward * (base + rise * t * t);
          },
          0.18f, 0.2f, 7, color_);
    }
  }

  /// A ball with flakes struck off it.
  void rock() {
    std::array<std::pair<Float3, float>, 22> cuts{};
    for (auto& [normal, depth] : cuts) {
      normal = direction(shape_);
      depth = shape(0.5f, 0.9f);
    }
    const int rings = by_detail(6, 14, 28);
    const auto surface = [&](int ring, int step) {
      const Float3 slant = around(180.0f * static_cast<float>(ring) / static_cast<float>(rings));
      const Float3 ray =
          around(-180.0f * static_cast<float>(step) / static_cast<float>(rings)) * slant[2] +
          upward * slant[0];
      ModelVertex vertex{.normal = ray};
      float reach = 1;
      for (const auto& [normal, depth] : cuts) {
        if (dot(normal, ray) * reach <= depth) continue;
        reach = depth / dot(normal, ray);
        vertex.normal = normal;
      }
      vertex.position = {1.25f * reach * ray[0], 0.85f * reach * ray[1] + 0.18f, reach * ray[2]};
      vertex.normal = normalized(vertex.normal + direction(leaf_) * 0.16f);
      vertex.color = color_ * (jitter(0.82f, 1.15f) * (0.85f + 0.2f * ray[1]));
      return vertex;
    };
    sheet(rings, 2 * rings, surface);
  }

  void grass() {
    const int blades = by_detail(9, 26, 60);
    const float width = 0.2f / static_cast<float>(blades + 8);
    for (int i = 0; i < blades; ++i) {
      const Float3 out = around(jitter(0, 360));
      const Float3 foot =
          around(jitter(0, 360)) * (0.42f * craton::sqrt(jitter(0, 1))) - upward * 0.06f;
      const Float3 side = cross(out, upward) * (2.2f * width);
      const Float3 tip = foot + upward * jitter(0.2f, 0.5f) + out * jitter(0.03f, 0.25f);
      leaf({foot - side, foot + side, tip}, upward + out * 0.3f, jitter(0.8f, 1.25f));
      leaves_.vertices.back().color = leaves_.vertices.back().color * 1.45f;
    }
  }

 private:
  [[nodiscard]] int by_detail(int coarse, int middle, int fine) const {
    return std::array{coarse, middle, fine}.at(detail_);
  }
  /// Draws the same numbers at every detail, so the outline stays.
  float shape(float low, float high) { return static_cast<float>(shape_.between(low, high)); }
  float jitter(float low, float high) { return static_cast<float>(leaf_.between(low, high)); }

  static Float3 direction(RandomStream& random) {
    const auto y = static_cast<float>(random.between(-1, 1));
    return around(static_cast<float>(random.between(0, 360))) * craton::sqrt(1 - y * y) +
           upward * y;
  }

  void leaf(const std::array<Float3, 3>& corners, const Float3& normal, float shade) {
    const float warmth = jitter(-0.12f, 0.12f);
    const Float3 color{color_[0] * (1 + warmth), color_[1], color_[2] * (1 - warmth)};
    const Float3 leaning = normalized(normalized(normal) + direction(leaf_) * 0.45f);
    for (const Float3& corner : corners) {
      leaves_.indices.push_back(static_cast<uint32_t>(leaves_.vertices.size()));
      leaves_.vertices.push_back({corner, leaning, color * shade});
    }
  }

  /// A grid of quads that closes around its columns.
  void sheet(int rows, int columns, const std::function<ModelVertex(int, int)>& vertex_at) {
    const auto first = static_cast<uint32_t>(solid_.vertices.size());
    for (int row = 0; row <= rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        solid_.vertices.push_back(vertex_at(row, column));
        if (row == rows) continue;
        const uint32_t own = first + row * columns + column;
        const uint32_t next = first + row * columns + (column + 1) % columns;
        solid_.indices.insert(solid_.indices.end(),
                              {own, own + columns, next, next, own + columns, next + columns});
      }
    }
  }

  /// Along `path` from 0 to 1, with a blunt tip. Its sides alternate in shade, like furrowed bark.
  void tube(const std::function<Float3(float)>& path, float foot, float tip, int joints,
            const Float3& color) {
    const int sides = by_detail(4, 8, 16);
    sheet(joints + 1, sides, [&](int joint, int side) {
      const float t = static_cast<float>(std::min(joint, joints)) / static_cast<float>(joints);
      const Float3 along = normalized(path(t + 0.01f) - path(t - 0.01f));
      const Float3 first = normalized(cross(along, Float3{0.6f, 0.05f, 0.8f}));
      const Float3 turn = around(-360.0f * static_cast<float>(side) / static_cast<float>(sides));
      const Float3 out = joint > joints ? along : first * turn[0] + cross(along, first) * turn[2];
      return ModelVertex{path(t) + out * (mix(foot, tip, t) * (joint > joints ? 0.7f : 1)), out,
                         color * (jitter(0.85f, 1.15f) * (side % 2 == 0 ? 1.15f : 0.8f))};
    });
  }

  /// A conifer's branch: sprays of needles on both sides of a drooping twig.
  void bough(const Float3& root, const Float3& out, float length, float droop, float shade) {
    const Float3 side = cross(out, upward);
    const auto twig = [&](float t) {
      return root + (out * t - upward * (droop * t * (1.25f - 0.5f * t))) * length;
    };
    const int sprays = by_detail(3, 16, 84);
    const float size = (0.35f + 0.3f * length) * 2.3f / craton::sqrt(static_cast<float>(sprays));
    for (int i = 0; i < sprays; ++i) {
      const float t = (static_cast<float>(i) + jitter(0.2f, 1)) / static_cast<float>(sprays) *
                      (1 - 0.4f * size / length);
      const float spread = jitter(-1, 1) * (detail_ == 0 ? 0.3f : 1);
      const Float3 start = twig(t) + (side * spread - upward * (0.5f * magnitude(spread))) *
                                         (0.24f * length * (1.05f - t));
      const Float3 along =
          normalized(out + side * (1.2f * spread) - upward * (droop + jitter(-0.2f, 0.6f)));
      const Float3 wide =
          normalized(cross(along, upward + direction(leaf_) * 0.8f)) * (0.33f * size);
      leaf({start - along * (0.4f * size) - wide, start - along * (0.4f * size) + wide,
            start + along * (0.8f * size)},
           out + upward * 0.75f, shade * (0.5f + 0.75f * t));
    }
  }

  /// Clumps of leaves over an ellipsoid, each at the end of a limb.
  void crown(const Float3& radii, float middle, float girth, int clumps, const Float3& clump,
             float fullness) {
    const auto times = [](const Float3& a, const Float3& b) {
      return Float3{a[0] * b[0], a[1] * b[1], a[2] * b[2]};
    };
    const float fork = greater(0.62f * middle - 0.45f * radii[1], 0.0f);
    const auto trunk = [&](float t) {
      return Float3{2 * girth * t * (1 - t), t * (middle + 2.5f * girth) - 2.5f * girth, 0};
    };
    tube(trunk, girth, 0.3f * girth, by_detail(2, 3, 6), bark);
    const int leaves = by_detail(11, 80, 640);
    const float size = (detail_ == 2 ? 2.1f : 2.4f) * clump[0] *
                       craton::sqrt(fullness / static_cast<float>(leaves));
    for (int i = 0; i < clumps; ++i) {
      const float y = 1 - 1.55f * (static_cast<float>(i) + 0.5f) / static_cast<float>(clumps);
      const Float3 ray =
          around(137.5f * static_cast<float>(i) + shape(-25, 25)) * craton::sqrt(1 - y * y) +
          upward * y;
      const Float3 centre = upward * middle + times(ray, radii) * shape(0.5f, 0.92f);
      const float tone = shape(0.8f, 1.25f) * (0.88f + 0.2f * y);
      // The higher the clump, the further up the trunk its limb starts.
      const float start = mix(fork, middle, 0.4f + 0.45f * y);
      if (i % by_detail(8, 2, 2) == 1) {
        tube(
            [&](float t) {
              return Float3{centre[0] * t, mix(start, centre[1], t * (0.6f + 0.4f * t)),
                            centre[2] * t};
            },
            0.3f * girth, 0.05f * girth, by_detail(1, 2, 3), bark);
      }
      for (int k = 0; k < leaves; ++k) {
        const Float3 outward = direction(leaf_);
        const float depth = jitter(0.45f, 1) * (detail_ == 0 ? 0.75f : 1);
        const Float3 at = centre + times(outward, clump) * depth;
        const Float3 facing =
            normalized(outward + upward * (clump[0] / clump[1] - 0.6f) + direction(leaf_) * 0.9f);
        const Float3 along = normalized(cross(facing, direction(leaf_))) * size;
        const Float3 wide = cross(facing, along) * 0.62f;
        leaf({at + along, at - along * 0.6f + wide, at - along * 0.6f - wide},
             outward * 0.8f + ray + upward * 0.45f,
             tone * (1 + 0.3f * depth * dot(outward, ray + upward * 0.5f)));
      }
    }
  }

  Float3 color_;
  int detail_;
  RandomStream shape_{Seed(1)};
  RandomStream leaf_{Seed(2)};
  ModelPart solid_;
  ModelPart leaves_;
};

struct ModelRecipe {
  void (ModelMaker::*make)();
  std::array<uint8_t, 3> color;
};

/// In the order of BuiltInModel.
constexpr std::array<ModelRecipe, built_in_model_names.size()> model_recipes{{
    {&ModelMaker::conifer, {50, 72, 46}},
    {&ModelMaker::broadleaf, {66, 90, 44}},
    {&ModelMaker::palm, {72, 98, 44}},
    {&ModelMaker::acacia, {84, 96, 52}},
    {&ModelMaker::shrub, {84, 94, 58}},
    {&ModelMaker::cactus, {88, 110, 72}},
    {&ModelMaker::rock, {122, 118, 110}},
    {&ModelMaker::grass, {98, 112, 60}},
}};

}  // namespace

Model make_built_in_model(BuiltInModel kind, const std::optional<std::array<uint8_t, 3>>& color,
                          int detail) {
  const ModelRecipe& recipe = model_recipes.at(static_cast<size_t>(kind));
  ModelMaker maker(
      per_axis<3>([&](int i) { return linear_light_table()[color.value_or(recipe.color).at(i)]; }),
      detail);
  (maker.*recipe.make)();
  Model model = maker.finish();
  for (ModelPart& part : model.parts) {
    for (ModelVertex& vertex : part.vertices)
      vertex.color = per_axis<3>([&](int i) { return lesser(vertex.color[i], 1.0f); });
  }
  return model;
}

}  // namespace craton
