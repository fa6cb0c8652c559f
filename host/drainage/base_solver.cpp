// One priority flood (Barnes, Lehman and Mulla, 2014) gives a first tree. Then each pass sums areas
// down the tree and heights up it, as Braun and Willett (2013) do, and lets every node turn to its
// steepest way down. Each node stays above its receiver, so no pit arises after the flood.
#include "host/drainage/base_solver.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "host/drainage/base_graph.h"

namespace craton::drainage {
namespace {

constexpr int solver_passes = 32;
constexpr int32_t none = BaseGraph::none;

class BaseSolver {
 public:
  explicit BaseSolver(const BaseInput& input)
      : settings_(input.settings),
        law_(settings_.law),
        targets_(input.targets),
        cell_(static_cast<float>(settings_.grid.lattice.cell)),
        nodes_(targets_.size()),
        graph_(settings_.grid, law_.seed, nodes_),
        receivers_(nodes_.size(), none),
        counts_(nodes_.size()) {
    for (size_t i = 0; i < nodes_.size(); ++i) {
      Node& node = nodes_[i];
      node.height = node.target = targets_[i];
      // Uneven rock keeps rivers on a smooth slope from running straight.
      node.hardness = input.hardness[i] *
                      (1 + 0.25f * CellDice(law_.seed, 0, {settings_.grid.cell_at(i)}).number(3));
      node.gain = 1.4f;
      node.shore = -3 * cell_;
      node.receiver = no_receiver;
    }
  }

  std::vector<Node> solve(const std::function<void(double)>& progress) && {
    progress(0);
    find_sea();
    flood();
    find_lakes();
    std::vector<float> wanted(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) wanted[i] = above_base(targets_[i]);
    graph_.blur(wanted, fit_blur);

    settle();
    for (int pass = 0; pass < solver_passes; ++pass) {
      progress(static_cast<double>(pass + 1) / (solver_passes + 1));
      if (pass % 5 == 2 && pass + 6 < solver_passes) fit(wanted);
      if (pass == solver_passes - 8) drown_valleys();
      reroute();
      drain_lakes();
      settle();
    }
    swing_rivers();
    build_deltas();
    finish_water();
    progress(1);
    return std::move(nodes_);
  }

 private:
  static constexpr int fit_blur = 10;

  void set_receiver(size_t node, int32_t receiver) {
    receivers_[node] = receiver;
    nodes_[node].receiver = graph_.direction(node, receiver);
  }

  [[nodiscard]] bool is_lake(size_t node) const { return nodes_[node].water == WaterBody::lake; }

  /// With a floor, so that lowlands count for little in the fit.
  [[nodiscard]] float above_base(float height) const {
    return std::max(height - law_.base_level, 0.0f) + 0.03f * (law_.summit - law_.base_level) +
           1e-6f;
  }

  /// Metres from the cell's centre to where `depths` is 0, going by its gradient.
  [[nodiscard]] float distance_to_shore(const std::vector<float>& depths, size_t node) const {
    const float cells = depths[node] / (graph_.steepness(depths, node) + 1e-6f);
    return (cells > 0 ? std::clamp(cells, 0.02f, 3.0f) : std::clamp(cells, -3.0f, -0.02f)) * cell_;
  }

  void find_sea() {
    float level = settings_.sea_level.value_or(-HUGE_VALF);
    WaterBody water = WaterBody::sea;
    if (settings_.grid.lattice.is_sphere() && std::ranges::min(targets_) >= level) {
      // The lowest two-hundredth of a planet with no sea holds its water.
      std::vector<float> sorted = targets_;
      const auto low = sorted.begin() + std::ssize(sorted) / 200;
      std::ranges::nth_element(sorted, low);
      level = *low;
      water = WaterBody::lake;
    }
    if (std::isinf(level)) return;

    std::vector<float> depths(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) depths[i] = level - targets_[i];
    for (size_t i = 0; i < nodes_.size(); ++i) {
      if (depths[i] <= 0) continue;
      Node& node = nodes_[i];
      node.shore = distance_to_shore(depths, i);
      node.height = node.level = level;
      node.water = water;
      outlets_.push_back(static_cast<int32_t>(i));
    }
    sea_depths_ = std::move(depths);
  }

  /// Spreads from the outlets, always from the lowest ground reached, and notes how deep each
  /// hollow would fill. A plane's edge is an outlet. So is a flat planet's first cell.
  void flood() {
    for (size_t i = 0; i < nodes_.size() && !settings_.grid.lattice.is_sphere(); ++i) {
      const bool is_edge = std::ranges::count(graph_.neighbours(i), none) > 0;
      if (is_edge && !nodes_[i].is_wet()) outlets_.push_back(static_cast<int32_t>(i));
    }
    if (outlets_.empty()) outlets_.push_back(0);

    // Ties go by a node's random position, so that level ground gets no straight rivers.
    using Entry = std::tuple<float, float, int32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<bool> is_reached(nodes_.size());
    filled_.resize(nodes_.size());
    for (const int32_t outlet : outlets_) {
      is_reached[outlet] = true;
      filled_[outlet] = nodes_[outlet].height;
    }
    for (const int32_t outlet : outlets_) {
      const auto is_land = [&](int32_t other) { return other != none && !is_reached[other]; };
      if (std::ranges::any_of(graph_.neighbours(outlet), is_land))
        queue.emplace(filled_[outlet], 0, outlet);
    }
    while (!queue.empty()) {
      const int32_t node = std::get<2>(queue.top());
      queue.pop();
      for (const int32_t other : graph_.neighbours(node)) {
        if (other == none || is_reached[other]) continue;
        is_reached[other] = true;
        filled_[other] = std::max(filled_[node], targets_[other]);
        set_receiver(other, node);
        queue.emplace(targets_[other], nodes_[other].x, other);
      }
    }
  }

  /// The groups of connected cells whose depth is above 0.
  [[nodiscard]] std::vector<std::vector<int32_t>> hollows(const std::vector<float>& depths) const {
    std::vector<std::vector<int32_t>> groups;
    std::vector<bool> is_taken(nodes_.size());
    const auto take = [&](int32_t node) {
      if (node == none || is_taken[node] || receivers_[node] == none || depths[node] <= 0)
        return false;
      is_taken[node] = true;
      return true;
    };
    for (int32_t first = 0; first < std::ssize(nodes_); ++first) {
      if (!take(first)) continue;
      std::vector<int32_t>& group = groups.emplace_back(1, first);
      for (size_t i = 0; i < group.size(); ++i) {
        std::ranges::copy_if(graph_.neighbours(group[i]), std::back_inserter(group), take);
      }
    }
    return groups;
  }

  /// The outflow cuts a hollow's sill down by `lake_depth`, and by half of the rest. A lake is what
  /// remains, unless it is only a few cells.
  void find_lakes() {
    lake_depths_.resize(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i)
      lake_depths_[i] = filled_[i] - targets_[i] - settings_.lake_depth;
    for (const std::vector<int32_t>& hollow : hollows(lake_depths_)) {
      float deepest = 0;
      for (const int32_t node : hollow) deepest = std::max(deepest, lake_depths_[node]);
      for (const int32_t node : hollow) lake_depths_[node] -= deepest / 2;
    }
    lakes_ = hollows(lake_depths_);
    std::erase_if(lakes_, [](const std::vector<int32_t>& lake) { return lake.size() < 5; });
    for (const std::vector<int32_t>& lake : lakes_) {
      for (const int32_t node : lake) {
        nodes_[node].water = WaterBody::lake;
        nodes_[node].shore = distance_to_shore(lake_depths_, node);
      }
    }
  }

  /// Sums areas down the tree, then heights up it.
  void settle() {
    std::vector<uint8_t> donors(nodes_.size());
    std::vector<double> areas(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) {
      areas[i] = graph_.cell_area(i);
      counts_[i] = 1;
      if (receivers_[i] != none) ++donors[receivers_[i]];
    }
    order_.clear();
    constexpr uint8_t done = 255;
    for (size_t first = 0; first < nodes_.size(); ++first) {
      for (size_t node = first; donors[node] == 0 && receivers_[node] != none;
           node = receivers_[node]) {
        order_.push_back(static_cast<int32_t>(node));
        donors[node] = done;
        areas[receivers_[node]] += areas[node];
        counts_[receivers_[node]] += counts_[node];
        --donors[receivers_[node]];
      }
    }

    for (const int32_t outlet : outlets_) nodes_[outlet].area = static_cast<float>(areas[outlet]);
    for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
      Node& node = nodes_[*index];
      const Node& receiver = nodes_[receivers_[*index]];
      node.area = static_cast<float>(areas[*index]);
      node.height = receiver.height;
      if (node.is_wet() && is_lake(receivers_[*index])) continue;
      const float run = graph_.run(*index, node.receiver);
      const float rise =
          law_.slope(node, receiver.height, node.area) * Law::effective_run(run, receiver.bank);
      // However hard the rock, one step closes no more than the whole gap.
      node.height += std::min(rise, law_.gap(node, receiver.height)) +
                     run * Law::least_slope_of(node.area) + std::abs(receiver.height) * 0x1p-21f;
      node.bank = std::max(law_.plain(node, node.area), receiver.bank - run);
    }
  }

  void reroute() {
    for (const int32_t index : order_) {
      const Node& node = nodes_[index];
      if (node.is_wet()) continue;
      float steepest = 0;
      for (int direction = 0; direction < 8; ++direction) {
        const int32_t other = graph_.neighbours(index)[direction];
        if (other == none) continue;
        const float slope = (node.height - nodes_[other].height) / graph_.run(index, direction) *
                            (nodes_[other].is_wet() ? 1e6f : 1);
        if (slope <= steepest) continue;
        steepest = slope;
        receivers_[index] = other;
        nodes_[index].receiver = static_cast<uint8_t>(direction);
      }
    }
  }

  /// Gives each lake one outlet, over the lowest ground beside it, and so one level.
  void drain_lakes() {
    std::vector<bool> is_reached(nodes_.size());
    for (const std::vector<int32_t>& lake : lakes_) {
      int32_t outlet = none;
      int32_t lowest = none;
      for (const int32_t node : lake) {
        for (const int32_t other : graph_.neighbours(node)) {
          if (other == none || (is_lake(other) && receivers_[other] != none)) continue;
          if (lowest != none && nodes_[other].height >= nodes_[lowest].height) continue;
          outlet = node;
          lowest = other;
        }
      }
      set_receiver(outlet, lowest);
      std::vector<int32_t> queue{outlet};
      is_reached[outlet] = true;
      for (size_t i = 0; i < queue.size(); ++i) {
        // Straight neighbours first, so that few rivers cross a lake on a diagonal.
        for (const int direction : {0, 2, 4, 6, 1, 3, 5, 7}) {
          const int32_t other = graph_.neighbours(queue[i])[direction];
          if (other == none || !is_lake(other) || receivers_[other] == none || is_reached[other])
            continue;
          is_reached[other] = true;
          set_receiver(other, queue[i]);
          queue.push_back(other);
        }
      }
    }
  }

  /// Raises the gain where the carved land, blurred, lies below the recipe's, and lowers it
  /// elsewhere.
  void fit(const std::vector<float>& wanted) {
    const float finer = law_.finer_closing(0, cell_);
    std::vector<float> found(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) {
      const Node& node = nodes_[i];
      found[i] =
          above_base(node.is_wet() ? targets_[i] : node.height + law_.lift(node, finer, cell_));
    }
    graph_.blur(found, fit_blur);
    for (size_t i = 0; i < nodes_.size(); ++i) {
      nodes_[i].gain = std::clamp(nodes_[i].gain * wanted[i] / found[i], 1.0f, 3.0f);
    }
  }

  /// Lets each lake into its valleys, which gives it arms.
  void drown_valleys() {
    std::vector<int32_t> lake_of(nodes_.size(), none);
    std::vector<uint8_t> steps(nodes_.size());
    for (size_t lake = 0; lake < lakes_.size(); ++lake) {
      for (const int32_t node : lakes_[lake]) lake_of[node] = static_cast<int32_t>(lake);
    }
    for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
      const int32_t lake = lake_of[receivers_[*index]];
      Node& node = nodes_[*index];
      if (lake == none || node.is_wet()) continue;
      const float level = nodes_[lakes_[lake].front()].height;
      const float hillslope = law_.slope(node, node.height, 0);
      const auto step = static_cast<uint8_t>(steps[receivers_[*index]] + 1);
      const float depth =
          (0.75f - 0.09f * static_cast<float>(step)) * cell_ * hillslope - (node.height - level);
      // Two lakes must not touch, as each has a level of its own.
      const auto is_other_water = [&](int32_t other) {
        return other == none || (nodes_[other].is_wet() && lake_of[other] != lake);
      };
      if (depth <= 0 || std::ranges::any_of(graph_.neighbours(*index), is_other_water)) continue;
      node.water = WaterBody::lake;
      node.shore = std::max(depth / hillslope, 0.02f * cell_);
      steps[*index] = step;
      lake_of[*index] = lake;
      lakes_[lake].push_back(*index);
    }
    for (const std::vector<int32_t>& lake : lakes_) {
      for (const int32_t node : lake) nodes_[node].height = nodes_[lake.front()].height;
    }
  }

  /// Moves the nodes of rivers that are too wide to meander on any finer level to either side in
  /// turn, as far as their cells allow.
  void swing_rivers() {
    std::vector<uint8_t> phases(nodes_.size());
    for (auto index = order_.rbegin(); index != order_.rend(); ++index) {
      Node& node = nodes_[*index];
      const float random = CellDice(law_.seed, 0, {settings_.grid.cell_at(*index)}).number(4);
      phases[*index] =
          static_cast<uint8_t>(phases[receivers_[*index]] + 64 + static_cast<int>(24 * random));
      const float share = law_.meander *
                          std::clamp(12 * law_.half_width(node.area) / cell_ - 0.6f, 0.0f, 1.0f) *
                          std::min(node.bank / cell_, 1.0f);
      const float side = phases[*index] < 128 ? 0.45f : -0.45f;
      node.x = mix(node.x, 0.5f - side * static_cast<float>(step_y(node.receiver)), share);
      node.y = mix(node.y, 0.5f + side * static_cast<float>(step_x(node.receiver)), share);
    }
  }

  /// A large, level river builds new land out into a shallow sea, and runs on across it.
  void build_deltas() {
    for (const int32_t mouth : order_) {
      int32_t tip = receivers_[mouth];
      if (nodes_[tip].water != WaterBody::sea || !nodes_[tip].is_wet() || counts_[mouth] < 600)
        continue;
      std::vector<int32_t> course{mouth};
      for (int32_t size = counts_[mouth]; size >= 600; size /= 3) {
        const int32_t next = deepest_beside(tip);
        if (next == none || sea_depths_[tip] > 0.06f * (law_.summit - law_.base_level)) break;
        set_receiver(tip, next);
        course.push_back(std::exchange(tip, next));
      }
      raise_delta(course);
    }
  }

  /// The deepest sea beside `node`, if it is deeper, or else none.
  [[nodiscard]] int32_t deepest_beside(int32_t node) const {
    int32_t deepest = node;
    for (const int32_t other : graph_.neighbours(node)) {
      const bool is_sea = other != none && receivers_[other] == none && nodes_[other].is_wet();
      if (is_sea && sea_depths_[other] > sea_depths_[deepest]) deepest = other;
    }
    return deepest == node ? none : deepest;
  }

  /// `course` is a river's last node on the old land, and then its nodes on the delta.
  void raise_delta(const std::vector<int32_t>& course) {
    const Node& mouth = nodes_[course.front()];
    const auto steps = static_cast<float>(course.size());
    const auto make_land = [&](int32_t index, float share) {
      Node& node = nodes_[index];
      node.height = node.level + (mouth.height - node.level) * share;
      node.target = node.level;
      node.shore = -0.6f * cell_;
      node.bank = mouth.bank + 2 * cell_;
    };
    for (size_t step = 1; step < course.size(); ++step) {
      make_land(course[step], 1 - static_cast<float>(step) / steps);
      nodes_[course[step]].area = mouth.area;
      counts_[course[step]] = counts_[course.front()];
    }
    // The sea beside it silts up too, unless a river ends there.
    for (size_t step = 1; step + 1 < course.size(); ++step) {
      for (const int32_t other : graph_.neighbours(course[step])) {
        if (other == none || !nodes_[other].is_wet() || counts_[other] > 1 ||
            other == receivers_[course.back()])
          continue;
        make_land(other, 1 - (static_cast<float>(step) - 0.5f) / steps);
        set_receiver(other, course[step]);
      }
    }
  }

  /// Marks the rivers, and tells the land beside each body of water how near and how high that is.
  void finish_water() {
    for (size_t i = 0; i < nodes_.size(); ++i) {
      Node& node = nodes_[i];
      node.is_river = counts_[i] >= river_cells && receivers_[i] != none;
      if (!node.is_wet()) continue;
      node.level = node.height;
      if (!node.is_river) node.receiver = no_receiver;
    }
    for (size_t i = 0; i < nodes_.size(); ++i) {
      Node& node = nodes_[i];
      for (const int32_t other : graph_.neighbours(i)) {
        if (other == none || node.water != WaterBody::none || !nodes_[other].is_wet()) continue;
        node.water = nodes_[other].water;
        node.level = nodes_[other].level;
        const bool is_outlet = receivers_[other] == none;
        node.shore =
            std::max(distance_to_shore(is_outlet ? sea_depths_ : lake_depths_, i), -1.2f * cell_);
        node.shore = std::min(node.shore, -0.02f * cell_);
      }
    }
  }

  const Settings& settings_;
  const Law& law_;
  const std::vector<float>& targets_;
  float cell_;
  std::vector<Node> nodes_;
  BaseGraph graph_;
  std::vector<int32_t> receivers_;
  std::vector<int32_t> counts_;  ///< Of the cells that drain through each.
  std::vector<int32_t> outlets_;
  std::vector<int32_t> order_;  ///< Each node that has a receiver, before that receiver.
  std::vector<float> filled_;
  std::vector<float> sea_depths_;
  std::vector<float> lake_depths_;
  std::vector<std::vector<int32_t>> lakes_;
};

}  // namespace

std::vector<Node> solve_base(const BaseInput& input, const std::function<void(double)>& progress) {
  return BaseSolver(input).solve(progress);
}

}  // namespace craton::drainage
