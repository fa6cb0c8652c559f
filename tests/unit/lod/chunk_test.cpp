// Chunks against plain double-precision geometry and against Terrain::sample.
#include <set>

#include <gtest/gtest.h>

#include "host/lod/tiling.h"
#include "tests/support/host_chunk_store.h"
#include "tests/support/lod_scenes.h"

namespace craton::lod {
namespace {

using Criterion = CompactionSettings::Criterion;
using Made = testing::HostChunkStore::Entry;

ChunkCoord coord_of(const uint8_t (&coord)[2]) {
  return {coord[0], coord[1]};
}

/// Twice the area, positive if it faces up.
double turn(glm::dvec2 a, glm::dvec2 b, glm::dvec2 c) {
  return (b.y - a.y) * (c.x - a.x) - (b.x - a.x) * (c.y - a.y);
}

class Chunks : public ::testing::TestWithParam<double> {
 protected:
  /// With all of its ancestors.
  const Made& make(const NodeKey& node, const CompactionSettings& compaction = {}) {
    const ChunkSummary* parent =
        node.level > 0 ? &make(node.parent(), compaction).summary : nullptr;
    return store.make(*maker, terrain.compiled(), tiling.job(node, parent, compaction));
  }

  /// Undoes the wrap, given a node that is near.
  [[nodiscard]] glm::dvec3 metres(const Quanta& quanta, int level, const NodeKey& near) const {
    const double quantum = tiling.quantum(level);
    const glm::dvec3 base = glm::round(tiling.point(near, {}, 0) / quantum);
    glm::dvec3 point;
    for (int axis = 0; axis < 3; ++axis) {
      const auto offset = static_cast<int32_t>(quanta[axis] - std::llround(base[axis]));
      point[axis] = (base[axis] + offset) * quantum;
    }
    return point;
  }

  /// The mesh at each half sample, or at each sample if `fineness` is 1. It checks that the
  /// triangles face up and cover the square exactly.
  [[nodiscard]] std::vector<glm::dvec3> rasterise(const Made& made, const NodeKey& node,
                                                  int fineness) const {
    const int side = chunk_cells * fineness + 1;
    std::vector<glm::dvec3> surface(side * side, glm::dvec3(NAN));
    double area = 0;
    for (int triangle = 0; triangle < made.summary.triangles; ++triangle) {
      std::array<glm::dvec2, 3> at{};
      glm::dmat3 corners;
      for (int corner = 0; corner < 3; ++corner) {
        const MorphVertex& vertex = made.data.vertices[made.data.indices[3 * triangle + corner]];
        at[corner] = {vertex.coord[0] * fineness, vertex.coord[1] * fineness};
        corners[corner] = metres(vertex.position, node.level, node);
      }
      const double whole = turn(at[0], at[1], at[2]);
      EXPECT_GT(whole, 0);
      area += whole / 2;
      const glm::ivec2 low = glm::min(at[0], glm::min(at[1], at[2]));
      const glm::ivec2 high = glm::max(at[0], glm::max(at[1], at[2]));
      for (glm::ivec2 p = low; p.y <= high.y; ++p.y) {
        for (p.x = low.x; p.x <= high.x; ++p.x) {
          const glm::dvec3 weights(turn(p, at[1], at[2]), turn(at[0], p, at[2]),
                                   turn(at[0], at[1], p));
          if (weights.x < 0 || weights.y < 0 || weights.z < 0) continue;
          surface[p.y * side + p.x] = corners * (weights / whole);
        }
      }
    }
    EXPECT_EQ(area, (side - 1) * (side - 1));
    return surface;
  }

  [[nodiscard]] std::vector<Sample> sample(const NodeKey& node, double detail) const {
    std::vector<Point> points;
    for (int index = 0; index < chunk_samples; ++index) {
      const ChunkCoord coord{index % chunk_side, index / chunk_side};
      points.push_back(testing::to_point(tiling.point(node, coord, 0)));
    }
    return terrain.sample(points, detail, {BackendKind::cpu});
  }

  Terrain terrain{testing::hills(GetParam())};
  Tiling tiling{*terrain.compiled()};
  testing::HostChunkStore store;
  std::unique_ptr<ChunkMaker> maker = make_chunk_maker({BackendKind::cpu}, store);
  /// Its samples are about 20 m apart. On a sphere it is on the east edge of the top face.
  const NodeKey key = GetParam() > 0 ? NodeKey{2, 13, 8191, 3001} : NodeKey{0, 9, 101, -58};
};

TEST_P(Chunks, StayWithinToleranceAndReportTheirError) {
  int fewer = 2 * chunk_cells * chunk_cells;
  for (const float tolerance : {0.05F, 0.3F, 2.0F}) {
    const Made& made = make(key, {.tolerance = tolerance});
    const std::vector<glm::dvec3> mesh = rasterise(made, key, 1);
    const std::vector<Sample> samples = sample(key, tiling.spacing(key.level));
    double worst = 0;
    for (int index = 0; index < chunk_samples; ++index) {
      const ChunkCoord coord{index % chunk_side, index / chunk_side};
      const double error = distance(mesh[index], tiling.point(key, coord, samples[index].height));
      ASSERT_LE(error, (tolerance + 0.002) * tiling.spacing(key.level));
      worst = std::max(worst, error);
    }
    EXPECT_NEAR(made.summary.error, worst, 8 * tiling.quantum(key.level));
    EXPECT_LT(made.summary.triangles, fewer);
    fewer = made.summary.triangles;
  }
}

TEST_P(Chunks, ErrorCountsTheOctavesLeftOut) {
  const NodeKey coarse = key.parent().parent();
  const Made& made = make(coarse, {.criterion = Criterion::none});
  EXPECT_EQ(made.summary.triangles, 2 * chunk_cells * chunk_cells);
  const std::vector<glm::dvec3> mesh = rasterise(made, coarse, 1);
  const std::vector<Sample> samples = sample(coarse, 0);
  double worst = 0;
  for (int index = 0; index < chunk_samples; ++index) {
    const double height = testing::height_of(terrain, mesh[index]);
    worst = std::max(worst, std::abs(height - samples[index].height));
  }
  EXPECT_GT(worst, 1);
  EXPECT_LT(worst, tiling.omitted(coarse.level));
}

TEST_P(Chunks, KeepTheShadingOfEverySample) {
  const ChunkTexels& texels = make(key, {.tolerance = 100}).data.texels;
  const std::vector<Sample> samples = sample(key, tiling.spacing(key.level));
  for (int index = 0; index < chunk_samples; ++index) {
    for (int axis = 0; axis < 3; ++axis) {
      const Sample& expected = samples[index];
      const double normal = (texels.normal[index] >> 10 * axis & 1023) / 511.0 - 1;
      ASSERT_NEAR(normal, expected.normal[axis], 0.0011);
      ASSERT_NEAR(texels.color[index] >> 8 * axis & 255, expected.color[axis], 1);
      ASSERT_NEAR(texels.splat[index] >> 8 * axis & 255, expected.material_weights[axis], 1);
    }
  }
}

// Whole triangles lie on the parent's mesh, and not just their corners, if their middles do too.
TEST_P(Chunks, MorphOntoTheirParentsMesh) {
  for (const Criterion criterion : {Criterion::tolerance, Criterion::angle}) {
    const CompactionSettings compaction{criterion, 0.6F, 30, 12};
    const std::vector<glm::dvec3> parent =
        rasterise(make(key.parent(), compaction), key.parent(), 4);
    for (int quarter = 0; quarter < 4; ++quarter) {
      const Made& made = make(key.parent().child(quarter), compaction);
      for (int index = 0; index < 3 * made.summary.triangles; ++index) {
        const MorphVertex& a = made.data.vertices[made.data.indices[index]];
        const MorphVertex& b =
            made.data.vertices[made.data.indices[index / 3 * 3 + (index + 1) % 3]];
        const ChunkCoord middle = coord_of(a.target_coord) + coord_of(b.target_coord) +
                                  ChunkCoord{quarter % 2 * 128, quarter / 2 * 128};
        const glm::dvec3 point =
            (metres(a.target, key.level - 1, key) + metres(b.target, key.level - 1, key)) / 2.0;
        ASSERT_LT(distance(point, parent[middle.index(257)]), 16 * tiling.quantum(key.level));
      }
    }
  }
}

TEST_P(Chunks, BordersMatchTheirNeighboursBitForBit) {
  const auto border = [&](const NodeKey& node, Quanta MorphVertex::* which) {
    const Made& made = make(node);
    std::set<std::array<uint32_t, 3>> points;
    for (const MorphVertex& vertex : std::span(made.data.vertices, made.summary.vertices)) {
      if (coord_of(vertex.coord).on_border()) points.insert(std::to_array((vertex.*which).axis));
    }
    return points;
  };
  const auto shared = [](auto one, auto other) {
    one.merge(other);
    return other.size();
  };
  constexpr auto own = &MorphVertex::position;
  constexpr auto target = &MorphVertex::target;
  const NodeKey east = *tiling.neighbour(key, 1, 0);
  EXPECT_EQ(shared(border(key, own), border(east, own)), 65);
  EXPECT_EQ(shared(border(key, target), border(east, target)), 33);
  EXPECT_EQ(shared(border(key, target), border(east.parent(), own)), 33);
  EXPECT_EQ(border(key, target).size(), 4 * 32) << "a target between the parent's is a T-junction";
}

TEST_P(Chunks, ByAngleKeepTheCoreAndWhatIsBent) {
  const Made& made =
      make(key, {.criterion = Criterion::angle, .flat_angle = 12, .core_spacing = 7});
  const std::vector<glm::dvec3> grid = rasterise(make(key, {Criterion::none}), key, 1);
  int bent = 0;
  for (int index = 0; index < chunk_samples; ++index) {
    const ChunkCoord coord{index % chunk_side, index / chunk_side};
    if (coord.on_border()) continue;
    const auto normal = [&](int sign) {
      return glm::normalize(glm::cross(grid[index + sign * chunk_side] - grid[index],
                                       grid[index + sign] - grid[index]));
    };
    const bool is_bent = glm::dot(normal(1), normal(-1)) < std::cos(glm::radians(12.1));
    const bool is_core = coord.column % 7 == 0 && coord.row % 7 == 0;
    bent += is_bent ? 1 : 0;
    ASSERT_TRUE(made.summary.kept.has(coord) || !(is_bent || is_core));
  }
  EXPECT_GT(bent, 0);
  EXPECT_LT(made.summary.vertices, chunk_samples * 3 / 4);
}

TEST_P(Chunks, SkirtsHangBelowTheBorderAndFaceOutward) {
  const Made& made = make(key);
  const glm::dvec3 centre = tiling.point(key, chunk_centre, 0);
  for (int triangle = 0; triangle < skirt_triangles; ++triangle) {
    const auto corner = [&](int which) {
      const int index = made.data.indices[3 * (made.summary.triangles + triangle) + which];
      return metres(made.data.vertices[index].position, key.level, key);
    };
    const glm::dvec3 facing = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
    ASSERT_GT(glm::dot(facing, corner(0) - centre), 0);
    if (triangle % 2 == 1) continue;
    ASSERT_NEAR(testing::height_of(terrain, corner(0)) - testing::height_of(terrain, corner(2)),
                tiling.spacing(key.level), 0.02);
  }
}

INSTANTIATE_TEST_SUITE_P(PlaneAndSphere, Chunks, ::testing::Values(0, testing::earth_radius));

}  // namespace
}  // namespace craton::lod
