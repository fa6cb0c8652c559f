// The river network, and the law that gives its slopes. docs/drainage.md describes the method.
// A released recipe keeps its bits, so no constant here may change without a new `version`.
#pragma once

#include "cuda/levels/lattice.h"
#include "cuda/math/power.h"

namespace craton::drainage {

/// The receiver of a node that drains nowhere: open water, or the edge of a plane's solved area.
inline constexpr int no_receiver = 8;
/// A node that drains this many cells is a river, which the next level keeps.
inline constexpr int river_cells = 4;
/// Nodes stay this far inside their cells.
inline constexpr float cell_margin = 0.1f;
/// The slope of level ground. Every dry node stands above its receiver by at least this.
inline constexpr float least_slope = 2e-4f;

enum class WaterBody : uint8_t { none, sea, lake, river };

/// The leading half of a float, which is enough for a share.
struct ShortFloat {
  uint16_t bits;

  CRATON_FN static ShortFloat of(float value) {
    return {static_cast<uint16_t>((bits_of(value) + 0x8000U) >> 16U)};
  }
  [[nodiscard]] CRATON_FN float value() const { return reinterpret<float>(uint32_t{bits} << 16U); }
};

/// Each cell of a level has one node.
struct Node {
  float height;  ///< Of the ground, or of a river's or lake's surface.
  float area;    ///< That drains through it, in m².
  float x;       ///< Its position in its cell, from 0 to 1.
  float y;
  float bank;  ///< Metres of flood plain that lie beyond it.

  float fan;  ///< The thickness of the alluvial fan that covers it.

  // What the recipe asks for here.
  float target;    ///< The height of its layers.
  float gain;      ///< On the target's height above base level. It makes up for what rivers carve.
  float hardness;  ///< 1 for ordinary rock.

  // The nearest water that is wider than a cell.
  float shore;  ///< Metres from its edge: above 0 in the water, and below 0 on land.
  float level;  ///< The height of its surface.
  float flow;   ///< The area that drains through it, if it is a river.
  WaterBody water;

  uint8_t receiver;  ///< The direction in which it drains, or `no_receiver`.
  bool is_river;
  /// The direction of the largest river that flows in. Only the finest level's streams have it.
  uint8_t donor;

  // The rain that runs off, as a share of a temperate land's. Both are 1 with no climate.
  ShortFloat runoff;     ///< Here.
  ShortFloat catchment;  ///< The mean over all that drains through it.

  /// The area of temperate land that would give as much water, in m².
  [[nodiscard]] CRATON_FN float discharge() const { return area * catchment.value(); }
  [[nodiscard]] CRATON_FN bool is_wet() const { return shore > 0; }
  /// Whether its height is that of standing water, which a river cannot undercut.
  [[nodiscard]] CRATON_FN bool is_still() const {
    return is_wet() && (water != WaterBody::river || receiver == no_receiver);
  }
  [[nodiscard]] CRATON_FN bool drains_toward(int direction) const {
    return static_cast<int>(is_river) * (receiver + 1) == direction + 1;  // With no branch.
  }
};

/// The node as a face sees it from across an edge. `turns` is that of an UnfoldedCell.
CRATON_FN Node turned(Node node, int turns) {
  if (turns == 0) return node;
  const Vec<float, 2> offset = craton::turned<float>({node.x - 0.5f, node.y - 0.5f}, turns);
  node.x = offset[0] + 0.5f;
  node.y = offset[1] + 0.5f;
  if (node.receiver != no_receiver) node.receiver = (node.receiver + 2 * turns) % 8;
  return node;
}

/// The direction of the largest river that drains to a node, or `no_receiver`.
/// `neighbour(direction)` gives the nodes around it.
template <class Neighbour>
CRATON_FN int largest_donor(const Neighbour& neighbour) {
  const Node* largest = nullptr;
  int from = no_receiver;
  for (int direction = 0; direction < 8; ++direction) {
    const Node& other = *neighbour(direction);
    if (!other.drains_toward((direction + 4) % 8)) continue;
    // Ties go by height, since directions differ from one face to the next.
    if (largest != nullptr && (other.area != largest->area ? other.area < largest->area
                                                           : other.height >= largest->height))
      continue;
    largest = &other;
    from = direction;
  }
  return from;
}

/// From its binary logarithm, which the layers give.
CRATON_FN float hardness_from(float logarithm) {
  return power_of_two(clamped(logarithm, -4.0f, 6.0f));
}

/// The random numbers of one cell, which are the same from whichever face it is seen.
class CellDice {
 public:
  CRATON_FN CellDice(uint32_t seed, int level, const UnfoldedCell& where) : turns_(where.turns) {
    const LevelCell& cell = where.cell;
    bits_ =
        static_cast<uint64_t>(static_cast<uint32_t>(cell.x)) << 32U | static_cast<uint32_t>(cell.y);
    bits_ +=
        (seed * uint64_t{256} + static_cast<uint32_t>(8 * level + cell.face)) * 0x9e3779b97f4a7c15U;
    unrolled<2>([&](int) CRATON_LAMBDA { bits_ = (bits_ ^ bits_ >> 32U) * 0xd6e8feb86659fd93U; });
    bits_ ^= bits_ >> 32U;
  }

  /// Uniform between -1 and 1, and never 0. Each `draw` from 0 to 4 gives another number.
  [[nodiscard]] CRATON_FN float number(int draw) const {
    // The bits become the fraction of a float from 2 to 4.
    const auto steps = static_cast<uint32_t>(bits_ >> static_cast<uint32_t>(12 * draw) & 4095U);
    return reinterpret<float>(steps << 11U | 0x40000400U) - 3;
  }

  /// A position for the cell's node. It takes draws 0 and 1.
  [[nodiscard]] CRATON_FN Vec<float, 2> position() const {
    const Vec<float, 2> offset = craton::turned<float>({number(0), number(1)}, turns_);
    constexpr float reach = 13.0f / 32;  // With few digits, so that turning rounds nothing.
    return {offset[0] * reach + 0.5f, offset[1] * reach + 0.5f};
  }

 private:
  uint64_t bits_;
  int turns_;
};

/// One implicit step of the stream-power law. Going upstream, the ground closes the gap to its
/// ceiling at a rate that falls as the drained area grows. So large rivers run deep and level, and
/// divides rise toward the recipe's own heights.
struct Law {
  uint32_t seed;
  int32_t finest_level;
  float base_level;  ///< The sea's height, or else that of the lowest ground.
  float summit;      ///< No ceiling is higher.
  float rate;        ///< The share of the gap that a hillslope of ordinary rock closes in a metre.
  float least_rate;  ///< That of the largest river.
  float least_gap_share;  ///< Smaller for hard rock, which would else climb far past its ceiling.
  float hillslope;        ///< Metres: the square root of the area at which the rate has halved.
  float river_width;      ///< A river's half-width, over the square root of its area.
  float plain_width;      ///< Likewise, that of a level river's flood plain.
  float river_area;       ///< m². Streams that drain less are dry.
  float meander;
  float soil;  ///< From 0 to 1: how much soil creep rounds the divides.

  [[nodiscard]] CRATON_FN float ceiling(const Node& node) const {
    return lesser(base_level + (node.target - base_level) * node.gain, summit);
  }

  /// Even a plateau keeps this much of a gap, and so sheds its water.
  template <class F>
  [[nodiscard]] CRATON_FN F least_gap(F ceiling) const {
    return greater(ceiling - base_level, 0.0f) * least_gap_share;
  }

  template <class F>
  [[nodiscard]] CRATON_FN F closing_rate(F hardness, F area) const {
    return hardness * rate / (craton::sqrt(area) * (1 / hillslope) + 1.0f) + least_rate;
  }

  /// Rivers that drain a continent fall more gently than any level field.
  [[nodiscard]] CRATON_FN static float least_slope_of(float area) {
    return least_slope / (1 + craton::sqrt(area) * 5e-5f);
  }

  /// The steepest slope that the rock stands at.
  template <class F>
  [[nodiscard]] CRATON_FN static F talus(F hardness) {
    return lesser(hardness * 0.2f + 0.7f, 2.0f);
  }

  [[nodiscard]] CRATON_FN float gap(const Node& node, float height) const {
    const float top = ceiling(node);
    return greater(top - height, least_gap(top));
  }

  /// Of a stream of that area that passes the node at `height`.
  [[nodiscard]] CRATON_FN float slope(const Node& node, float height, float area) const {
    return lesser(gap(node, height) * closing_rate(node.hardness, area), talus(node.hardness));
  }

  /// How much of a link's length counts, when its first `bank` metres are flood plain.
  template <class F>
  [[nodiscard]] CRATON_FN static F effective_run(F run, F bank) {
    return craton::fma(lesser(bank, run), -0.92f, run);
  }

  /// The half-width of the flood plain beside a node's own stream. Steep streams have none.
  [[nodiscard]] CRATON_FN float plain(const Node& node, float area) const {
    const float steepness = slope(node, node.height, area) * 60;
    return plain_width * craton::sqrt(area) / ((1 + steepness * steepness) * node.hardness);
  }

  [[nodiscard]] CRATON_FN float half_width(float area) const {
    return river_width * craton::sqrt(area);
  }

  /// The same for its water, which starts from nothing and is full at twice the area of its spring.
  [[nodiscard]] CRATON_FN float wetted_half_width(float area) const {
    return half_width(area) * clamped(area / river_area - 1, 0.0f, 1.0f);
  }

  /// The share of a gap that all levels finer than `level` close, on average, around a stream.
  [[nodiscard]] CRATON_FN float finer_closing(int level, float cell) const {
    float sum = 0;
    for (; level < finest_level; ++level, cell /= 2) {
      sum += cell * (closing_rate(1.0f, cell * cell / 4) - closing_rate(1.0f, 4 * cell * cell));
    }
    return 0.42f * sum;
  }

  /// What those levels add to the ground around the node. It keeps distant mountains from sinking.
  [[nodiscard]] CRATON_FN float lift(const Node& node, float finer, float cell) const {
    const float share =
        finer * node.hardness * cell / craton::sqrt(greater(node.area, cell * cell));
    return lesser(gap(node, node.height) * share / craton::sqrt(1 + share + share * share),
                  0.3f * talus(node.hardness) * cell);
  }
};

/// Half a river's width, in cells, from which it is water like a lake's rather than a line.
inline constexpr float wide_river = 0.8f;

/// How deep a river of that half-width is along its middle, in metres.
CRATON_FN float river_depth(float half_width) {
  return 0.45f * craton::sqrt(half_width);
}

}  // namespace craton::drainage
