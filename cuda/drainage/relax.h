// Grows tributaries between the rivers that were handed down. Each free node takes the lowest
// height that its slope allows above a neighbour. Within a round heights only fall, so a node stays
// above its receiver wherever the sweeps stop, and no pit can form.
#pragma once

#include "cuda/drainage/hand_down.h"

namespace craton::drainage {

/// No child is more steps than this from a river or from open water.
inline constexpr int relax_sweeps = 2 * river_cells - 1;
/// The length of a link that may not be taken.
inline constexpr float barred_run = 1e20f;

/// A stage that takes a register of cells at a time. It reads the buffer `from` of a
/// double-buffered plane, and writes the other.
struct SweepStage : TileStage {
  static constexpr LaneUse lanes = LaneUse::row;

  int32_t from;

  template <class F>
  [[nodiscard]] CRATON_FN CellMetric<F> metric_at(const WorkItem& item) const {
    const F columns = load_lanes<F>(&jobs[item.box].tangents[0][item.at[0]]);
    return CellMetric<F>::at(columns, splat<F>(jobs[item.box].tangents[1][item.at[1] + 2]));
  }
};

}  // namespace craton::drainage

namespace craton {

/// Finds the true length of each link that a free node may take. None may cross a river.
struct MeasureLinks : drainage::SweepStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    using I = Ints<F>;
    const PlaneCursor plane(*this, item.box, index_of(item));
    const CellMetric<F> metric = metric_at<F>(item);
    const F x = plane.get<F>(Plane::x);
    const F y = plane.get<F>(Plane::y);
    const auto is_fixed = plane.get<I>(Plane::route) < free_node;
    unrolled<8>([&](int direction) CRATON_LAMBDA {
      const auto route = [&](int turn) CRATON_LAMBDA {
        return plane.get<I>(Plane::route, 0, step((direction + turn) % 8));
      };
      const int to = step(direction);
      F run =
          cell * metric.length(
                     static_cast<float>(step_x(direction)) + (plane.get<F>(Plane::x, 0, to) - x),
                     static_cast<float>(step_y(direction)) + (plane.get<F>(Plane::y, 0, to) - y));
      run = select(is_fixed, barred_run, run);
      run = select(route(0) == missing_node, barred_run, run);
      if (direction % 2 == 1) {
        run = select(route(7) == (direction + 2) % 8, barred_run, run);
        run = select(route(1) == (direction + 6) % 8, barred_run, run);
      }
      plane.set(Plane::run, run, direction);
    });
  }
};

/// Unsets the free nodes, and gives each the rate for the area that it drained in the last round.
/// `from` is the buffer of those areas.
struct BeginRound : drainage::SweepStage {
  bool is_first;

  [[nodiscard]] CRATON_FN WorkSize size() const { return whole_area(); }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    using I = Ints<F>;
    const PlaneCursor plane(*this, item.box, item.at[1] * side() + item.at[0]);
    const F cells = is_first ? splat<F>(1.0f) : convert<F>(plane.get<I>(Plane::count, from));
    plane.set(Plane::rate, law.closing_rate(plane.get<F>(Plane::hardness), cells * (cell * cell)));
    plane.set(Plane::receiver, splat<I>(no_receiver));
    const auto is_fixed = plane.get<I>(Plane::route) < free_node;
    const F height = select(is_fixed, plane.get<F>(Plane::height), unset_height);
    const F bank = plane.get<F>(Plane::bank);
    unrolled<2>([&](int buffer) CRATON_LAMBDA {
      plane.set(Plane::height, height, buffer);
      plane.set(Plane::bank, bank, buffer);
      plane.set(Plane::count, splat<I>(1), buffer);
    });
  }
};

struct LowerNodes : drainage::SweepStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    using I = Ints<F>;
    const PlaneCursor plane(*this, item.box, index_of(item));
    if (!any(plane.get<I>(Plane::route) >= free_node)) return;
    const F ceiling = plane.get<F>(Plane::ceiling);
    const F least_gap = law.least_gap(ceiling);
    const F rate = plane.get<F>(Plane::rate);
    const F talus = Law::talus(plane.get<F>(Plane::hardness));
    const F level_slope = splat<F>(Law::least_slope_of(cell * cell));
    const F floor = plane.get<F>(Plane::floor);
    // A few steps of a float, so that rounding never makes a node level with its receiver.
    const F least_rise = (magnitude(ceiling) + magnitude(law.base_level)) * 0x1p-21f;

    F height = plane.get<F>(Plane::height, from);
    F bank = plane.get<F>(Plane::bank, from);
    I receiver = plane.get<I>(Plane::receiver);
    unrolled<8>([&](int direction) CRATON_LAMBDA {
      const F run = plane.get<F>(Plane::run, direction);
      const F below = plane.get<F>(Plane::height, from, step(direction));
      const F plain = plane.get<F>(Plane::bank, from, step(direction));
      const F slope = lesser(greater(ceiling - below, least_gap) * rate, talus);
      const F rise = craton::fma(slope, Law::effective_run(run, plain),
                                 craton::fma(run, level_slope, least_rise));
      // A node on a rim still takes its shortest way down, so no two are quite level.
      const F above = greater(below + rise, craton::fma(rise, 0x1p-6f, floor));
      const auto is_lower = above < height;
      height = lesser(above, height);
      bank = select(is_lower, plain - run, bank);
      receiver = select(is_lower, direction, receiver);
    });
    plane.set(Plane::height, height, 1 - from);
    plane.set(Plane::bank, greater(bank, 0.0f), 1 - from);
    plane.set(Plane::receiver, receiver);
  }
};

/// After n sweeps, a free node's count of cells is exact up to n + 1, which is `most`.
struct CountDonors : drainage::SweepStage {
  int32_t most;

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    using I = Ints<F>;
    const PlaneCursor plane(*this, item.box, index_of(item));
    I sum = splat<I>(1);
    unrolled<8>([&](int direction) CRATON_LAMBDA {
      const auto is_donor =
          plane.get<I>(Plane::receiver, 0, step(direction)) == (direction + 4) % 8;
      sum += select(is_donor, plane.get<I>(Plane::count, from, step(direction)), 0);
    });
    plane.set(Plane::count, select(sum < most, sum, most), 1 - from);
  }
};

/// Copies the sweeps' results into the free nodes. `from` is the buffer that holds them.
struct SettleNodes : drainage::SweepStage {
  static constexpr LaneUse lanes = LaneUse::none;

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const PlaneCursor plane(*this, item.box, index_of(item));
    Node& node = work_area(item.box)[index_of(item)];
    if (plane.get<int32_t>(Plane::route) < free_node) return;
    const int32_t cells = plane.get<int32_t>(Plane::count, from);
    node.height = plane.get<float>(Plane::height, from);
    node.receiver = static_cast<uint8_t>(plane.get<int32_t>(Plane::receiver));
    node.is_river = cells >= river_cells && node.receiver != no_receiver;
    node.area = static_cast<float>(cells) * cell * cell;
    node.bank = plane.get<float>(Plane::bank, from);
    if (node.is_river) node.bank = greater(node.bank, law.plain(node, node.area));
  }
};

}  // namespace craton
