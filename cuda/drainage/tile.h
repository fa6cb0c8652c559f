// A tile of one level of the network, and the memory in which a batch of them is made.
#pragma once

#include "cuda/drainage/network.h"
#include "cuda/math/lane_memory.h"
#include "cuda/math/work.h"

namespace craton::drainage {

/// What samples read of each cell.
struct alignas(16) GroundCell {
  // A spline joins these four.
  float ground;    ///< The height at the cell's centre.
  float exposure;  ///< From 0 for level soil to about 1 for a steep face of rock.
  float sediment;  ///< From 0 to 1.
  float ridge;     ///< About -1 in gullies and 1 on divides.

  float runoff;  ///< The area that drains through it, up to a few cells'.
  float level;   ///< These two are the node's, if it is wet.
  float flow;
  uint32_t flags;

  /// Each of the lowest 25 bits stands for a cell of the 5 × 5 around this one, row by row. It is
  /// set if that cell's stream comes near this one.
  static constexpr uint32_t streams = (1U << 25U) - 1;
  static constexpr uint32_t near_wide_river = 1U << 25U;
  static constexpr uint32_t near_water = 1U << 26U;  ///< A wet cell is within two of this one.
  static constexpr uint32_t wet = 1U << 27U;
  static constexpr uint32_t still = 1U << 28U;  ///< Its water is a lake's or the sea's.
  static constexpr uint32_t near_fan = 1U << 29U;
};

/// Samples see a river as a stream of its own from this many cells of area on.
inline constexpr float stream_cells = 20;

CRATON_FN bool is_stream(const Node& node, float cell) {
  return node.is_river && node.area >= stream_cells * cell * cell;
}

/// A tile's memory holds its cells, then its nodes, each with an apron, row by row.
struct LevelTileLayout {
  static constexpr int cell_apron = 3;
  static constexpr int cell_side = level_tile_side + 2 * cell_apron;
  static constexpr size_t cell_bytes = sizeof(GroundCell) * cell_side * cell_side;

  /// It is wide enough that a child tile needs no other parent on its own face.
  int32_t node_apron;
  /// While a tile is made it has this apron, whose outer part comes out wrong and is dropped.
  int32_t work_apron;

  CRATON_FN static constexpr LevelTileLayout of(bool is_finest) {
    return is_finest ? LevelTileLayout{5, 16} : LevelTileLayout{16, 32};
  }

  [[nodiscard]] CRATON_FN constexpr int node_side() const {
    return level_tile_side + 2 * node_apron;
  }
  [[nodiscard]] CRATON_FN constexpr int work_side() const {
    return level_tile_side + 2 * work_apron;
  }
  [[nodiscard]] CRATON_FN constexpr size_t bytes() const {
    return cell_bytes + sizeof(Node) * node_side() * node_side();
  }

  // `x` and `y` count from the tile's first cell.
  [[nodiscard]] CRATON_FN static size_t cell_offset(int x, int y) {
    return sizeof(GroundCell) * ((y + cell_apron) * cell_side + x + cell_apron);
  }
  [[nodiscard]] CRATON_FN size_t node_offset(int x, int y) const {
    return cell_bytes + sizeof(Node) * ((y + node_apron) * node_side() + x + node_apron);
  }
};

inline constexpr int widest_work_side = LevelTileLayout::of(false).work_side();

struct ParentTile {
  LevelTileKey key;
  const std::byte* data;  ///< Null for none.
};

/// One tile to make.
struct TileJob {
  LevelTileKey key;
  std::byte* data;
  /// Its own parent, and near a face's edges the tiles beyond them.
  ParentTile parents[3];
  float tangents[2][widest_work_side];  ///< `Lattice::line_tangent` of each column, and each row.
};

/// Scratch arrays with one 32-bit word for each cell of the work area, for stages that use lanes.
enum class Plane : int32_t {
  x,
  y,
  route,  ///< A fixed node's receiver, or `free_node` or `missing_node`.
  floor,  ///< The least height of a free node.
  ceiling,
  hardness,
  rate,
  receiver,
  height,  ///< This and the next two are double-buffered.
  bank = height + 2,
  count = bank + 2,
  run = count + 2,  ///< Metres to each of the eight neighbours.
  end = run + 8,
  // Once the nodes are settled, these reuse the memory.
  stream = route,
  flags = floor,
  creep = ceiling,
  ridge = hardness,
  ground = height,
};

inline constexpr int32_t free_node = 9;
inline constexpr int32_t missing_node = 10;

/// The arguments of every stage that makes tiles. All of a batch's tiles are of one level. By
/// default there is an item for each cell of the work area, but for a border of two.
struct TileStage {
  static constexpr LaneUse lanes = LaneUse::none;

  Lattice lattice;
  Law law;
  int32_t level;
  LevelTileLayout layout;
  float cell;  ///< Metres.
  int32_t count;
  const TileJob* jobs;
  Node* nodes;  ///< The work areas.
  uint32_t* planes;

  [[nodiscard]] CRATON_FN int side() const { return layout.work_side(); }
  [[nodiscard]] CRATON_FN WorkSize size() const { return {count, {side(), side() - 4, 1}}; }
  [[nodiscard]] CRATON_FN WorkSize whole_area() const { return {count, {side(), side(), 1}}; }
  /// The index of an item's cell within its work area.
  [[nodiscard]] CRATON_FN int index_of(const WorkItem& item) const {
    return (item.at[1] + 2) * side() + item.at[0];
  }
  [[nodiscard]] CRATON_FN int step(int direction) const {
    return step_y(direction) * side() + step_x(direction);
  }

  [[nodiscard]] CRATON_FN Node* work_area(int tile) const {
    return nodes + static_cast<size_t>(tile) * side() * side();
  }
  /// The cell of this level at (x, y) of a work area.
  [[nodiscard]] CRATON_FN LevelCell cell_at(int tile, int x, int y) const {
    const LevelTileKey& key = jobs[tile].key;
    return {key.face, key.x * level_tile_side - layout.work_apron + x,
            key.y * level_tile_side - layout.work_apron + y};
  }

  /// The words from one plane to the next. The extra ones keep the planes in different cache sets.
  [[nodiscard]] CRATON_FN int plane_words() const { return side() * side() + 48; }
  [[nodiscard]] CRATON_FN size_t planes_size() const {
    return static_cast<size_t>(count) * static_cast<int>(Plane::end) * plane_words();
  }
};

/// A tile's planes, seen from one cell. `T` is a 32-bit scalar, or a register of the cells after
/// it.
class PlaneCursor {
 public:
  CRATON_FN PlaneCursor(const TileStage& stage, int tile, int index)
      : stride_(stage.plane_words()),
        first_(stage.planes + static_cast<size_t>(tile) * static_cast<int>(Plane::end) * stride_ +
               index) {}

  /// `part` picks among a plane's buffers or directions, and `step` moves to another cell.
  template <class T>
  [[nodiscard]] CRATON_FN T get(Plane plane, int part = 0, int step = 0) const {
    return load_lanes<T>(address(plane, part) + step);
  }

  template <class T>
  CRATON_FN void set(Plane plane, T value, int part = 0) const {
    store_lanes(address(plane, part), value);
  }

 private:
  [[nodiscard]] CRATON_FN uint32_t* address(Plane plane, int part) const {
    return first_ + (static_cast<int>(plane) + part) * stride_;
  }

  ptrdiff_t stride_;
  uint32_t* first_;
};

}  // namespace craton::drainage
