// Reads the drained ground at a sample: a B-spline through the cells of the level that suits its
// footprint, pulled to each stream nearby, less that stream's channel.
#pragma once

#include "cuda/drainage/streams.h"
#include "cuda/levels/tile_table.h"
#include "cuda/math/spline.h"
#include "cuda/terrain/drained.h"

namespace craton::drainage {

class TileReader {
 public:
  /// `position` is in cells from the tile's corner, and at most one cell outside it.
  CRATON_FN TileReader(const Law& law, LevelTileLayout layout, float cell, const std::byte* tile,
                       const Vec<double, 2>& position)
      : law_(law), layout_(layout), cell_(cell), tile_(tile) {
    unrolled<2>([&](int i) CRATON_LAMBDA {
      const double whole = ::floor(position[i]);
      own_[i] = static_cast<int32_t>(whole);
      within_[i] = static_cast<float>(position[i] - whole);
    });
  }

  [[nodiscard]] CRATON_FN LocalGround read(float footprint) const {
    // The spline's control points are the cells' centres.
    const Vec<int32_t, 2> first =
        per_axis<2>([&](int i) CRATON_LAMBDA { return own_[i] - (within_[i] < 0.5f ? 2 : 1); });
    const Vec<float, 2> t = per_axis<2>(
        [&](int i) CRATON_LAMBDA { return within_[i] + (within_[i] < 0.5f ? 0.5f : -0.5f); });
    const Vec<SplineWeights<float>, 2> weights{SplineWeights<float>::at(t[0]),
                                               SplineWeights<float>::at(t[1])};
    const GroundCell* corner = &cell_at(first[0], first[1]);
    LocalGround ground = spline(corner, weights);
    const GroundCell* middle = corner + LevelTileLayout::cell_side + 1;
    const auto runoff = [&](const GroundCell* row)
                            CRATON_LAMBDA { return mix(row[0].runoff, row[1].runoff, t[0]); };
    ground.flow = mix(runoff(middle), runoff(middle + LevelTileLayout::cell_side), t[1]);

    const uint32_t flags = cell_at(own_[0], own_[1]).flags;
    if ((flags & GroundCell::near_water) != 0) find_open_water(corner, weights, ground);
    if ((flags & GroundCell::streams) != 0) {
      const auto* own =
          reinterpret_cast<const Node*>(tile_ + layout_.node_offset(own_[0], own_[1]));
      StreamCarver{law_, own, layout_.node_side(), within_, cell_, footprint}.carve(
          flags & GroundCell::streams, ground);
    }
    return ground;
  }

 private:
  [[nodiscard]] CRATON_FN const GroundCell& cell_at(int x, int y) const {
    return *reinterpret_cast<const GroundCell*>(tile_ + LevelTileLayout::cell_offset(x, y));
  }

  CRATON_FN static LocalGround spline(const GroundCell* corner,
                                      const Vec<SplineWeights<float>, 2>& weights) {
    // Heights are taken from a nearby one, so that high ground loses no digits of its slopes.
    const float datum = corner[LevelTileLayout::cell_side + 1].ground;
    using Fields = float[4];
    Fields value{};
    Fields along_x{};
    Fields along_y{};
    unrolled<4>([&](int y) CRATON_LAMBDA {
      Fields row{};
      Fields row_slope{};
      unrolled<4>([&](int x) CRATON_LAMBDA {
        const GroundCell& cell = corner[y * LevelTileLayout::cell_side + x];
        const Fields fields{cell.ground - datum, cell.exposure, cell.sediment, cell.ridge};
        add_weighted(row, fields, weights[0].value[x]);
        add_weighted(row_slope, fields, weights[0].slope[x]);
      });
      add_weighted(value, row, weights[1].value[y]);
      add_weighted(along_x, row_slope, weights[1].value[y]);
      add_weighted(along_y, row, weights[1].slope[y]);
    });
    return {.height = {value[0] + datum, {along_x[0], along_y[0]}},
            .exposure = {value[1], {along_x[1], along_y[1]}},
            .sediment = value[2],
            .ridge = value[3],
            .level = no_water};
  }

  /// A compiler makes one SIMD operation of it.
  CRATON_FN static void add_weighted(float (&sum)[4], const float (&fields)[4], float weight) {
    CRATON_UNROLL
    for (int k = 0; k < 4; ++k) sum[k] = craton::fma(fields[k], weight, sum[k]);
  }

  /// A lake has exactly the level of its nearest wet cell. A wide river's is interpolated.
  CRATON_FN static void find_open_water(const GroundCell* corner,
                                        const Vec<SplineWeights<float>, 2>& weights,
                                        LocalGround& ground) {
    const GroundCell* nearest = nullptr;
    float most = 0;
    float wet = 0;
    float rise = 0;
    for (int y = 0; y < 4; ++y) {
      for (int x = 0; x < 4; ++x) {
        const GroundCell& cell = corner[y * LevelTileLayout::cell_side + x];
        if ((cell.flags & GroundCell::wet) == 0) continue;
        const float weight = weights[0].value[x] * weights[1].value[y];
        wet += weight;
        rise += weight * (cell.level - ground.height.value);
        if (weight <= most) continue;
        most = weight;
        nearest = &cell;
      }
    }
    if (wet < 0.03f) return;
    ground.level = (nearest->flags & GroundCell::still) != 0 ? nearest->level
                                                             : ground.height.value + rise / wet;
    if (ground.level > ground.height.value) ground.flow = greater(ground.flow, nearest->flow);
  }

  const Law& law_;
  LevelTileLayout layout_;
  float cell_;
  const std::byte* tile_;
  Vec<int32_t, 2> own_;
  Vec<float, 2> within_;
};

/// How the samples of one rect read the network.
struct RectLevel {
  int32_t level;
  /// Below 1 where the footprint is much coarser than level 0, and the recipe's own ground shows.
  float share;
};

}  // namespace craton::drainage

namespace craton {

/// Fills the batch's `drained` buffers, for each sample whose tiles are all in the table.
struct ReadDrainage {
  static constexpr LaneUse lanes = LaneUse::none;

  Lattice lattice;
  drainage::Law law;
  /// A plane is drained in full from cell 0 to `extent` of level 0, and not at all `fade` beyond.
  Vec<float, 2> extent;
  float fade;
  BatchView batch;
  const drainage::RectLevel* levels;
  LevelTileTable tiles;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.shape.rects, {batch.shape.pitch(), batch.shape.height, 1}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    read(item, [&](size_t entry, const DrainedSample& sample)
                   CRATON_LAMBDA { store_drained(batch, entry, sample); });
  }

 protected:
  /// Calls `store(entry, sample)`, unless a tile is missing.
  template <class Store>
  CRATON_FN void read(const WorkItem& item, const Store& store) const {
    const LaneSamples<float> sample{batch, {item.box, item.at[1], item.at[0]}};
    const Vec3<Doubles<float>> bare = sample.bare_points(lattice.radius);
    const Vec3<double> point{bare[0][0], bare[1][0], bare[2][0]};
    const drainage::RectLevel rect = levels[item.box];

    DrainedSample sum{.level = no_water};
    if (rect.share > 0) {
      const float footprint = sample.rect().footprint;
      const bool is_whole = lattice.is_sphere() ? read_sphere(rect, point, footprint, sum)
                                                : read_plane(rect, point, footprint, sum);
      if (!is_whole) return;
    }
    store(sample.index(0), sum);
  }

 private:
  CRATON_FN static Dual<float> in_world(const Dual<float, 2>& x, const LevelPosition& position) {
    return {x.value, position.gradients[0] * x.gradient[0] + position.gradients[1] * x.gradient[1]};
  }

  /// Adds the ground at that position, times `weight`. Returns false if its tile is missing.
  CRATON_FN bool add_ground(int level, const LevelPosition& position, float footprint,
                            const Dual<float>& weight, DrainedSample& sum) const {
    using namespace drainage;
    const LevelTileKey key{level, position.face, lattice.tile_line(level, position.cells[0]),
                           lattice.tile_line(level, position.cells[1])};
    const std::byte* tile = tiles.find(key);
    if (tile == nullptr) return false;

    const LocalGround ground =
        TileReader(law, LevelTileLayout::of(level == law.finest_level),
                   static_cast<float>(lattice.cell) / static_cast<float>(1 << level), tile,
                   {position.cells[0] - key.x * level_tile_side,
                    position.cells[1] - key.y * level_tile_side})
            .read(footprint);
    sum.height = sum.height + in_world(ground.height, position) * weight;
    sum.exposure = sum.exposure + in_world(ground.exposure, position) * weight;
    sum.share = sum.share + weight;
    sum.ridge += ground.ridge * weight.value;
    sum.sediment += ground.sediment * weight.value;
    // Water is not blended, or a lake would lose its one level.
    if (weight.value < 0.3f) return true;
    sum.flow = greater(sum.flow, ground.flow);
    sum.level = greater(sum.level, ground.level);
    sum.film = greater(sum.film, ground.film);
    return true;
  }

  CRATON_FN bool read_plane(const drainage::RectLevel& rect, const Vec3<double>& point,
                            float footprint, DrainedSample& sum) const {
    const LevelPosition position = position_on_plane(lattice, rect.level, point);
    Dual<float, 2> weight = constant<float, 2>(rect.share);
    const float per_cell = 1 / static_cast<float>(1 << rect.level);
    unrolled<2>([&](int i) CRATON_LAMBDA {
      const float at = static_cast<float>(clamped(position.cells[i], -1e9, 1e9)) * per_cell;
      if (at >= 0 && at <= extent[i]) return;
      Dual<float, 2> inside = constant<float, 2>(1 + lesser(at, extent[i] - at) / fade);
      inside.gradient[i] = (at < 0 ? per_cell : -per_cell) / fade;
      weight = weight * smooth_step(inside);
    });
    return weight.value == 0 ||
           add_ground(rect.level, position, footprint, in_world(weight, position), sum);
  }

  /// Faces agree along their edges, but not within a few cells of the cube's corners. So they are
  /// blended: over one cell there, and elsewhere over a hundredth of one.
  CRATON_FN bool read_sphere(const drainage::RectLevel& rect, const Vec3<double>& point,
                             float footprint, DrainedSample& sum) const {
    Vec3<LevelPosition> positions{};
    Vec3<Dual<float>> weights{};
    Dual<float> total = constant<float>(0.0f);
    CRATON_NO_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      if (!is_near_face(lattice, rect.level, axis, point, 1)) continue;
      const LevelPosition& position = positions[axis] =
          position_on_face(lattice, rect.level, axis, point);
      const Vec<Dual<float, 2>, 2> inside = per_axis<2>([&](int i) CRATON_LAMBDA {
        const double far = lattice.cells(rect.level) - position.cells[i];
        Dual<float, 2> distance =
            constant<float, 2>(static_cast<float>(lesser(position.cells[i], far)));
        distance.gradient[i] = position.cells[i] < far ? 1 : -1;
        return distance;
      });
      const Dual<float, 2> near_corner =
          smooth_step(affine(inside[0] + inside[1], -1.0f / 8, 2.5f));
      const Dual<float, 2> sharpness = reciprocal(affine(near_corner, 1.9f, 0.01f));
      weights[axis] = in_world(
          smooth_step(inside[0] * sharpness + 0.5f) * smooth_step(inside[1] * sharpness + 0.5f),
          position);
      total = total + weights[axis];
    }

    CRATON_NO_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      if (weights[axis].value == 0) continue;
      const Dual<float> weight = weights[axis] * reciprocal(total) * rect.share;
      if (!add_ground(rect.level, positions[axis], footprint, weight, sum)) return false;
    }
    sum.share = constant<float>(rect.share);
    return true;
  }
};

/// The same for a batch of heights alone. The compiler drops the gradients and the water.
struct ReadDrainedHeights : ReadDrainage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    read(item, [&](size_t entry, const DrainedSample& sample)
                   CRATON_LAMBDA { store_drained_height(batch, entry, sample); });
  }
};

}  // namespace craton
