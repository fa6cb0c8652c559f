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
    const Vec<float, 2> t = per_axis<2>(
        [&](int i) CRATON_LAMBDA { return within_[i] + (within_[i] < 0.5f ? 0.5f : -0.5f); });
    const Vec<SplineWeights, 2> weights{SplineWeights::at(t[0]), SplineWeights::at(t[1])};
    const GroundCell* corner = &cell_at(first[0], first[1]);
    LocalGround ground = spline(corner, weights);
    const GroundCell* middle = corner + TileLayout::cell_side + 1;
    const auto runoff = [&](const GroundCell* row)
                            CRATON_LAMBDA { return mix(row[0].runoff, row[1].runoff, t[0]); };
    ground.flow = mix(runoff(middle), runoff(middle + TileLayout::cell_side), t[1]);

    const uint32_t flags = cell_at(own_[0], own_[1]).flags;
    if ((flags & GroundCell::near_water) != 0) find_open_water(corner, weights, ground);
    if ((flags & GroundCell::streams) != 0)
      carve_streams(flags & GroundCell::streams, footprint, ground);
    return ground;
  }

 private:
  [[nodiscard]] CRATON_FN const GroundCell& cell_at(int x, int y) const {
    return *reinterpret_cast<const GroundCell*>(tile_ + TileLayout::cell_offset(x, y));
  }

  CRATON_FN static LocalGround spline(const GroundCell* corner,
                                      const Vec<SplineWeights, 2>& weights) {
    // Heights are taken from a nearby one, so that high ground loses no digits of its slopes.
    const float datum = corner[TileLayout::cell_side + 1].ground;
    using Fields = float[4];
    Fields value{};
    Fields along_x{};
    Fields along_y{};
    unrolled<4>([&](int y) CRATON_LAMBDA {
      Fields row{};
      Fields row_slope{};
      unrolled<4>([&](int x) CRATON_LAMBDA {
        const GroundCell& cell = corner[y * TileLayout::cell_side + x];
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
                                        const Vec<SplineWeights, 2>& weights, LocalGround& ground) {
    const GroundCell* nearest = nullptr;
    float most = 0;
    float wet = 0;
    float rise = 0;
    for (int y = 0; y < 4; ++y) {
      for (int x = 0; x < 4; ++x) {
        const GroundCell& cell = corner[y * TileLayout::cell_side + x];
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

  /// A stream within reach of the point. Lengths are in cells.
  struct NearStream {
    const Node* node;
    bool meets_water;
    Segment segment;
    Dual<float, 2> distance_squared;
    float half_width;  ///< In metres.
    float bank_squared;
    /// How far the ground is drawn to the stream's surface: fully at its banks, if it holds water.
    Dual<float, 2> pull;
  };

  template <class Visit>
  CRATON_FN void each_stream(uint32_t streams, const Visit& visit) const {
    constexpr float reach_squared = stream_reach * stream_reach;
    const Node* own = reinterpret_cast<const Node*>(tile_ + layout_.node_offset(own_[0], own_[1]));
    for (; streams != 0; streams &= streams - 1) {
      const int bit = lowest_bit(streams);
      const int dx = bit % 5 - 2;
      const int dy = bit / 5 - 2;
      const Node& from = own[dy * layout_.node_side() + dx];
      const Node& to = (&from)[step_y(from.receiver) * layout_.node_side() + step_x(from.receiver)];
      const Segment segment = Segment::between(
          from, to, {within_[0] - static_cast<float>(dx), within_[1] - static_cast<float>(dy)});
      const Dual<float, 2> distance_squared{dot(segment.offset, segment.offset),
                                            segment.offset * 2.0f};
      if (distance_squared.value >= reach_squared) continue;

      const float half_width = law_.wetted_half_width(from.area);
      const float bank = lesser(half_width / cell_, 0.9f * stream_reach);
      const float scale = 1 / (reach_squared - bank * bank);
      // A steep, dry gully drains without it.
      const float size =
          lesser((from.area / (cell_ * cell_) - stream_cells) * (1 / (8 * stream_cells)), 1.0f) *
          clamped(1.1f + 3 * segment.drop / cell_, 0.15f, 1.0f);
      const float strength =
          greater(size, lesser(from.area / law_.river_area, 1.0f) * lesser(8 * size, 1.0f));
      visit(bit, NearStream{&from, from.is_wet() || to.is_wet(), segment, distance_squared,
                            half_width, bank * bank,
                            squared(at_most(affine(distance_squared, -scale, reach_squared * scale),
                                            1.0f)) *
                                strength});
    }
  }

  CRATON_FN void carve_streams(uint32_t streams, float footprint, LocalGround& ground) const {
    // First raise any ground that lies below a stream, so that none is perched.
    const Dual<float, 2> smooth = ground.height;
    uint32_t near = 0;
    each_stream(streams, [&](int bit, const NearStream& stream) CRATON_LAMBDA {
      near |= 1U << bit;
      if (stream.meets_water) return;
      const Dual<float, 2> raised = smooth + (stream.segment.surface(0, 2) - smooth) * stream.pull;
      if (raised.value > ground.height.value) ground.height = raised;
    });

    const Dual<float, 2> uncut = ground.height;
    Dual<float, 2> most_pull = constant<float, 2>(0.0f);
    each_stream(near, [&](int /*bit*/, const NearStream& stream) CRATON_LAMBDA {
      if (stream.pull.value > most_pull.value) most_pull = stream.pull;
      const Dual<float, 2> surface = stream.segment.surface(-1, 1);
      Dual<float, 2> cut = uncut + (surface - uncut) * stream.pull;

      // A channel narrower than the footprint is not cut. It shows as a film of water as wide as
      // the footprint, with the same cross-section.
      const float depth = river_depth(stream.half_width);
      const float resolved =
          stream.half_width >= footprint ? 1 : greater(2 * stream.half_width / footprint - 1, 0.0f);
      const float distance_squared = stream.distance_squared.value;
      if (distance_squared < stream.bank_squared && resolved > 0) {
        cut =
            cut - affine(stream.distance_squared, -1 / stream.bank_squared, 1) * (depth * resolved);
        ground.level =
            greater(ground.level, lesser(stream.segment.surface(0, 1).value, cut.value + depth));
      }
      if (cut.value < ground.height.value) ground.height = cut;

      const float seen = clamped(greater(stream.half_width, 0.75f * footprint) / cell_, 0.03f,
                                 0.99f * stream_reach);
      ground.flow = greater(ground.flow, stream.node->area * flow_share(distance_squared, seen));
      const float across = distance_squared / (seen * seen);
      // An arm of a lake or of the sea may be too narrow to show at this level, but for its stream.
      const bool is_drowned = stream.node->is_still() && smooth.value < surface.value;
      if (across >= 1 || resolved == 1 || is_drowned) return;
      const float coverage = lesser(stream.half_width / (seen * cell_), 1.0f);
      ground.film = greater(
          ground.film, depth * coverage * (1 - across) * clamped(60 * coverage - 1, 0.0f, 1.0f));
    });
    ground.exposure = ground.exposure * squared(1.0f - most_pull);
  }

  /// 1 within `inner` cells, falling to 0 at twice that or at the stream's reach.
  CRATON_FN static float flow_share(float distance_squared, float inner) {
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
