// Reads the drained ground at a sample: a B-spline through the cells of the level that suits its
// footprint, pulled to each stream nearby, less that stream's channel.
#pragma once

#include "cuda/drainage/finish.h"
#include "cuda/levels/spline.h"
#include "cuda/levels/tile_table.h"
#include "cuda/terrain/drained.h"

namespace craton::drainage {

/// A stream shapes the ground out to this many cells from it.
inline constexpr float stream_reach = 0.8f;

/// The ground at a point of one tile. Gradients are per cell.
struct LocalGround {
  Dual<float, 2> height;
  Dual<float, 2> exposure;
  float sediment;
  float ridge;
  float flow;
  float level;  ///< Of the water, or `no_water`.
  float film;   ///< The mean depth of streams that are narrower than the footprint.
};

class TileReader {
 public:
  /// `position` is in cells from the tile's corner, and at most one cell outside it.
  CRATON_FN TileReader(const Law& law, TileLayout layout, float cell, const std::byte* tile,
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
    const Vec<SplineWeights, 2> weights = per_axis<2>([&](int i) CRATON_LAMBDA {
      return SplineWeights::at(within_[i] < 0.5f ? within_[i] + 0.5f : within_[i] - 0.5f);
    });
    const Cell* corner = &cell_at(first[0], first[1]);
    LocalGround ground = spline(corner, weights);
    const uint32_t flags = cell_at(own_[0], own_[1]).flags;
    if ((flags & Cell::near_water) != 0) find_open_water(corner, weights, ground);
    if ((flags & Cell::streams) != 0) carve_streams(flags & Cell::streams, footprint, ground);
    return ground;
  }

 private:
  [[nodiscard]] CRATON_FN const Cell& cell_at(int x, int y) const {
    return *reinterpret_cast<const Cell*>(tile_ + TileLayout::cell_offset(x, y));
  }

  CRATON_FN static LocalGround spline(const Cell* corner, const Vec<SplineWeights, 2>& weights) {
    // Heights are taken from a nearby one, so that high ground loses no digits of its slopes.
    const float datum = corner[TileLayout::cell_side + 1].ground;
    LocalGround sum{.level = no_water};
    unrolled<4>([&](int y) CRATON_LAMBDA {
      float value[5]{};
      float slope[2]{};
      unrolled<4>([&](int x) CRATON_LAMBDA {
        const Cell& cell = corner[y * TileLayout::cell_side + x];
        const float fields[5]{cell.ground - datum, cell.exposure, cell.sediment, cell.ridge,
                              cell.runoff};
        unrolled<5>([&](int k) CRATON_LAMBDA {
          value[k] = craton::fma(fields[k], weights[0].value[x], value[k]);
        });
        unrolled<2>([&](int k) CRATON_LAMBDA {
          slope[k] = craton::fma(fields[k], weights[0].slope[x], slope[k]);
        });
      });
      const float weight = weights[1].value[y];
      const auto add = [&](Dual<float, 2>& total, int k) CRATON_LAMBDA {
        total = {craton::fma(value[k], weight, total.value),
                 {craton::fma(slope[k], weight, total.gradient[0]),
                  craton::fma(value[k], weights[1].slope[y], total.gradient[1])}};
      };
      add(sum.height, 0);
      add(sum.exposure, 1);
      sum.sediment = craton::fma(value[2], weight, sum.sediment);
      sum.ridge = craton::fma(value[3], weight, sum.ridge);
      sum.flow = craton::fma(value[4], weight, sum.flow);
    });
    sum.height.value += datum;
    return sum;
  }

  /// A lake has exactly the level of its nearest wet cell. A wide river's is interpolated.
  CRATON_FN static void find_open_water(const Cell* corner, const Vec<SplineWeights, 2>& weights,
                                        LocalGround& ground) {
    const Cell* nearest = nullptr;
    float most = 0;
    float wet = 0;
    float rise = 0;
    for (int y = 0; y < 4; ++y) {
      for (int x = 0; x < 4; ++x) {
        const Cell& cell = corner[y * TileLayout::cell_side + x];
        if ((cell.flags & Cell::wet) == 0) continue;
        const float weight = weights[0].value[x] * weights[1].value[y];
        wet += weight;
        rise += weight * (cell.level - ground.height.value);
        if (weight <= most) continue;
        most = weight;
        nearest = &cell;
      }
    }
    if (wet < 0.03f) return;
    ground.level =
        (nearest->flags & Cell::still) != 0 ? nearest->level : ground.height.value + rise / wet;
    if (ground.level > ground.height.value) ground.flow = greater(ground.flow, nearest->flow);
  }

  /// Calls `visit(node, segment, distance)` for each stream within reach. Distances are in cells.
  template <class Visit>
  CRATON_FN void each_stream(uint32_t streams, const Visit& visit) const {
    const Node* own = reinterpret_cast<const Node*>(tile_ + layout_.node_offset(own_[0], own_[1]));
    for (; streams != 0; streams &= streams - 1) {
      const int bit = lowest_bit(streams);
      const int dx = bit % 5 - 2;
      const int dy = bit / 5 - 2;
      const Node* from = own + dy * layout_.node_side() + dx;
      const Node* to = from + step_y(from->receiver) * layout_.node_side() + step_x(from->receiver);
      const Segment segment = Segment::between(
          *from, *to, {within_[0] - static_cast<float>(dx), within_[1] - static_cast<float>(dy)});
      const float squared = dot(segment.offset, segment.offset);
      if (squared < stream_reach * stream_reach)
        visit(*from, segment, Dual<float, 2>{squared, segment.offset * 2.0f});
    }
  }

  /// How far the ground is drawn to the stream's surface: fully at its banks, if it is large.
  [[nodiscard]] CRATON_FN Dual<float, 2> pull_of(const Node& node,
                                                 const Dual<float, 2>& distance_squared,
                                                 float bank_squared) const {
    const float size =
        lesser((node.area / (cell_ * cell_) - stream_cells) * (1 / (4 * stream_cells)), 1.0f);
    constexpr float reach_squared = stream_reach * stream_reach;
    const float scale = 1 / (reach_squared - bank_squared);
    return squared(at_most(affine(distance_squared, -scale, reach_squared * scale), 1.0f)) * size;
  }

  CRATON_FN void carve_streams(uint32_t streams, float footprint, LocalGround& ground) const {
    const auto half_width_of = [&](const Node& node) CRATON_LAMBDA {
      // A stream starts from nothing, and is full at twice the area of its spring.
      return law_.half_width(node.area) * clamped(node.area / law_.river_area - 1, 0.0f, 1.0f);
    };
    const auto bank_squared_of = [&](float half_width) CRATON_LAMBDA {
      const float bank = lesser(half_width / cell_, 0.9f * stream_reach);
      return bank * bank;
    };

    // First raise any ground that lies below a stream, so that none is perched.
    const Dual<float, 2> smooth = ground.height;
    uint32_t shaping = 0;
    each_stream(streams, [&](const Node& node, const Segment& segment,
                             const Dual<float, 2>& distance_squared) CRATON_LAMBDA {
      ++shaping;
      if (segment.height <= smooth.value || node.is_wet()) return;
      const Dual<float, 2> surface{segment.height, segment.slope};
      const Dual<float, 2> raised =
          smooth + (surface - smooth) *
                       pull_of(node, distance_squared, bank_squared_of(half_width_of(node)));
      if (raised.value > ground.height.value) ground.height = raised;
    });
    if (shaping == 0) return;

    const Dual<float, 2> uncut = ground.height;
    Dual<float, 2> most_pull = constant<float, 2>(0.0f);
    each_stream(streams, [&](const Node& node, const Segment& segment,
                             const Dual<float, 2>& distance_squared) CRATON_LAMBDA {
      const float half_width = half_width_of(node);
      const float bank_squared = bank_squared_of(half_width);
      const Dual<float, 2> surface{segment.height, segment.slope};
      const Dual<float, 2> pull = pull_of(node, distance_squared, bank_squared);
      if (pull.value > most_pull.value) most_pull = pull;
      Dual<float, 2> cut = uncut + (surface - uncut) * pull;

      // A channel narrower than the footprint is not cut, but shows as a film of water as wide as
      // the footprint, with the same cross-section.
      const float depth = river_depth(half_width);
      const float resolved =
          half_width >= footprint ? 1 : greater(2 * half_width / footprint - 1, 0.0f);
      if (distance_squared.value < bank_squared) {
        cut = cut - affine(distance_squared, -1 / bank_squared, 1) * (depth * resolved);
        if (resolved > 0)
          ground.level = greater(ground.level, lesser(segment.height, cut.value + depth));
      }
      if (cut.value < ground.height.value) ground.height = cut;

      const float seen = lesser(greater(greater(half_width, 0.75f * footprint) / cell_, 0.03f),
                                0.99f * stream_reach);
      const float outside = distance_squared.value / (seen * seen);
      ground.flow = greater(ground.flow, node.area * squared_ramp(distance_squared.value, seen));
      if (outside >= 1 || resolved == 1 || node.is_still()) return;
      const float share = half_width / (seen * cell_);
      ground.film = greater(ground.film, depth * lesser(share, 1.0f) * (1 - outside) *
                                             clamped(40 * share - 1, 0.0f, 1.0f));
    });
    ground.exposure = ground.exposure * squared(1.0f - most_pull);
  }

  /// 1 within `inner` cells, falling to 0 at twice that or at the stream's reach.
  CRATON_FN static float squared_ramp(float distance_squared, float inner) {
    const float outer = lesser(2 * inner, stream_reach);
    const float ramp =
        clamped((outer * outer - distance_squared) / (outer * outer - inner * inner), 0.0f, 1.0f);
    return ramp * ramp * ramp;
  }

  const Law& law_;
  TileLayout layout_;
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
    store_drained(batch, sample.index(0), sum);
  }

 private:
  CRATON_FN static Dual<float> in_world(const Dual<float, 2>& x, const LevelPosition& position) {
    return {x.value, position.gradients[0] * x.gradient[0] + position.gradients[1] * x.gradient[1]};
  }

  /// Adds the ground at that position, times `weight`. Returns false if its tile is missing.
  CRATON_FN bool add_ground(int level, const LevelPosition& position, float footprint,
                            const Dual<float>& weight, DrainedSample& sum) const {
    using namespace drainage;
    Vec<int32_t, 2> cell = per_axis<2>(
        [&](int i) CRATON_LAMBDA { return static_cast<int32_t>(::floor(position.cells[i])); });
    if (lattice.is_sphere())
      cell = {clamped(cell[0], 0, lattice.cells(level) - 1),
              clamped(cell[1], 0, lattice.cells(level) - 1)};
    const LevelTileKey key = tile_of(level, {position.face, cell[0], cell[1]});
    const std::byte* tile = tiles.find(key);
    if (tile == nullptr) return false;

    const LocalGround ground =
        TileReader(law, TileLayout::of(level == law.finest_level),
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

}  // namespace craton
