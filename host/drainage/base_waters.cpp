#include "host/drainage/base_waters.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

namespace craton::drainage {

void BaseWaters::find_sea() {
  float level = tree_.settings.sea_level.value_or(-HUGE_VALF);
  WaterBody water = WaterBody::sea;
  if (tree_.settings.grid.lattice.is_sphere() && std::ranges::min(tree_.targets) >= level) {
    // The lowest two-hundredth of a planet with no sea holds its water.
    std::vector<float> sorted = tree_.targets;
    const auto low = sorted.begin() + std::ssize(sorted) / 200;
    std::ranges::nth_element(sorted, low);
    level = *low;
    water = WaterBody::lake;
  }
  if (std::isinf(level)) return;

  std::vector<float> depths(tree_.nodes.size());
  for (size_t i = 0; i < tree_.nodes.size(); ++i) depths[i] = level - tree_.targets[i];
  for (size_t i = 0; i < tree_.nodes.size(); ++i) {
    if (depths[i] <= 0) continue;
    Node& node = tree_.nodes[i];
    node.shore = distance_to_shore(depths, i);
    node.height = node.level = level;
    node.water = water;
    tree_.outlets.push_back(static_cast<int32_t>(i));
  }
  sea_depths_ = std::move(depths);
}

std::vector<std::vector<int32_t>> BaseWaters::hollows(const std::vector<float>& depths) const {
  std::vector<std::vector<int32_t>> groups;
  std::vector<bool> is_taken(tree_.nodes.size());
  const auto take = [&](int32_t node) {
    if (node == none || is_taken[node] || tree_.receivers[node] == none || depths[node] <= 0)
      return false;
    is_taken[node] = true;
    return true;
  };
  for (int32_t first = 0; first < std::ssize(tree_.nodes); ++first) {
    if (!take(first)) continue;
    std::vector<int32_t>& group = groups.emplace_back(1, first);
    for (size_t i = 0; i < group.size(); ++i) {
      std::ranges::copy_if(tree_.graph.neighbours(group[i]), std::back_inserter(group), take);
    }
  }
  return groups;
}

void BaseWaters::find_lakes() {
  lake_depths_.resize(tree_.nodes.size());
  for (size_t i = 0; i < tree_.nodes.size(); ++i) {
    // In a dry land, only the deepest hollows hold water.
    const float damp = std::clamp(4 * tree_.nodes[i].runoff.value(), 0.25f, 1.0f);
    lake_depths_[i] = tree_.filled[i] - tree_.targets[i] - tree_.settings.lake_depth / damp;
  }
  for (const std::vector<int32_t>& hollow : hollows(lake_depths_)) {
    float deepest = 0;
    for (const int32_t node : hollow) deepest = std::max(deepest, lake_depths_[node]);
    for (const int32_t node : hollow) lake_depths_[node] -= deepest / 2;
  }
  std::vector<std::vector<int32_t>> found = hollows(lake_depths_);
  // The largest first. The first node settles a tie, so that the order is the same everywhere.
  std::ranges::sort(found, {}, [](const std::vector<int32_t>& lake) {
    return std::pair{-std::ssize(lake), lake.front()};
  });
  for (const std::vector<int32_t>& lake : found) {
    const auto number = static_cast<int32_t>(lakes_.size());
    const auto is_free = [&](int32_t node) { return is_clear_for(number, node); };
    if (lake.size() < 5 || !std::ranges::all_of(lake, is_free)) continue;
    lakes_.push_back(lake);
    for (const int32_t node : lake) {
      lake_of_[node] = number;
      tree_.nodes[node].water = WaterBody::lake;
      tree_.nodes[node].shore = distance_to_shore(lake_depths_, node);
    }
  }
}

bool BaseWaters::is_clear_for(int32_t lake, int32_t node, int cells) const {
  if (node == none || (tree_.nodes[node].is_wet() && lake_of_[node] != lake)) return false;
  return cells == 0 || std::ranges::all_of(tree_.graph.neighbours(node), [&](int32_t other) {
           return is_clear_for(lake, other, cells - 1);
         });
}

void BaseWaters::drain_lakes() {
  std::vector<bool> is_reached(tree_.nodes.size());
  for (const std::vector<int32_t>& lake : lakes_) {
    int32_t outlet = none;
    int32_t lowest = none;
    for (const int32_t node : lake) {
      for (const int32_t other : tree_.graph.neighbours(node)) {
        if (other == none || (lake_of_[other] != none)) continue;
        if (lowest != none && tree_.nodes[other].height >= tree_.nodes[lowest].height) continue;
        outlet = node;
        lowest = other;
      }
    }
    tree_.set_receiver(outlet, lowest);
    std::vector<int32_t> queue{outlet};
    is_reached[outlet] = true;
    for (size_t i = 0; i < queue.size(); ++i) {
      // Straight neighbours first, so that few rivers cross a lake on a diagonal.
      for (const int direction : {0, 2, 4, 6, 1, 3, 5, 7}) {
        const int32_t other = tree_.graph.neighbours(queue[i])[direction];
        if (other == none || lake_of_[other] == none || is_reached[other]) continue;
        is_reached[other] = true;
        tree_.set_receiver(other, queue[i]);
        queue.push_back(other);
      }
    }
  }
}

void BaseWaters::drown_valleys() {
  std::vector<uint8_t> steps(tree_.nodes.size());
  for (const int32_t index : std::views::reverse(tree_.order)) {
    const int32_t lake = lake_of_[tree_.receivers[index]];
    Node& node = tree_.nodes[index];
    if (lake == none || node.is_wet()) continue;
    const float level = tree_.nodes[lakes_[lake].front()].height;
    const float hillslope = tree_.law.slope(node, node.height, 0);
    const auto step = static_cast<uint8_t>(steps[tree_.receivers[index]] + 1);
    const float depth =
        (0.75f - 0.09f * static_cast<float>(step)) * tree_.cell * hillslope - (node.height - level);
    if (depth <= 0 || !is_clear_for(lake, index)) continue;
    node.water = WaterBody::lake;
    node.shore = std::max(depth / hillslope, 0.02f * tree_.cell);
    steps[index] = step;
    lake_of_[index] = lake;
    lakes_[lake].push_back(index);
  }
  for (const std::vector<int32_t>& lake : lakes_) {
    for (const int32_t node : lake) tree_.nodes[node].height = tree_.nodes[lake.front()].height;
  }
}

void BaseWaters::build_deltas() {
  for (const int32_t mouth : tree_.order) {
    int32_t tip = tree_.receivers[mouth];
    if (tree_.nodes[tip].water != WaterBody::sea || !tree_.nodes[tip].is_wet() ||
        tree_.counts[mouth] < 600)
      continue;
    std::vector<int32_t> course{mouth};
    for (int32_t size = tree_.counts[mouth]; size >= 600; size /= 3) {
      const int32_t next = deepest_beside(tip);
      if (next == none || sea_depths_[tip] > 0.06f * (tree_.law.summit - tree_.law.base_level))
        break;
      tree_.set_receiver(tip, next);
      course.push_back(std::exchange(tip, next));
    }
    raise_delta(course);
  }
}

int32_t BaseWaters::deepest_beside(int32_t node) const {
  int32_t deepest = node;
  for (const int32_t other : tree_.graph.neighbours(node)) {
    const bool is_sea =
        other != none && tree_.receivers[other] == none && tree_.nodes[other].is_wet();
    if (is_sea && sea_depths_[other] > sea_depths_[deepest]) deepest = other;
  }
  return deepest == node ? none : deepest;
}

void BaseWaters::raise_delta(const std::vector<int32_t>& course) {
  const Node& mouth = tree_.nodes[course.front()];
  const auto steps = static_cast<float>(course.size());
  const auto make_land = [&](int32_t index, float share) {
    Node& node = tree_.nodes[index];
    node.height = node.level + (mouth.height - node.level) * share;
    node.target = node.level;
    node.shore = -0.6f * tree_.cell;
    node.bank = mouth.bank + 2 * tree_.cell;
  };
  for (size_t step = 1; step < course.size(); ++step) {
    make_land(course[step], 1 - static_cast<float>(step) / steps);
    Node& node = tree_.nodes[course[step]];
    // Other streams may have ended in the sea here.
    for (const int32_t other : tree_.graph.neighbours(course[step])) {
      if (other != none && tree_.receivers[other] == course[step])
        node.height = std::min(node.height, tree_.nodes[other].height);
    }
    node.area = mouth.area;
    node.catchment = mouth.catchment;
    tree_.counts[course[step]] = tree_.counts[course.front()];
  }
  // The sea beside it silts up too, unless a river ends there.
  for (size_t step = 1; step + 1 < course.size(); ++step) {
    for (const int32_t other : tree_.graph.neighbours(course[step])) {
      if (other == none || !tree_.nodes[other].is_wet() || tree_.counts[other] > 1 ||
          other == tree_.receivers[course.back()])
        continue;
      make_land(other, 1 - (static_cast<float>(step) - 0.5f) / steps);
      tree_.set_receiver(other, course[step]);
    }
  }
}

void BaseWaters::finish_water() {
  for (size_t i = 0; i < tree_.nodes.size(); ++i) {
    Node& node = tree_.nodes[i];
    node.is_river = tree_.counts[i] >= river_cells && tree_.receivers[i] != none;
    if (!node.is_wet()) continue;
    node.level = node.height;
    if (!node.is_river) node.receiver = no_receiver;
  }
  for (size_t i = 0; i < tree_.nodes.size(); ++i) {
    Node& node = tree_.nodes[i];
    for (const int32_t other : tree_.graph.neighbours(i)) {
      if (other == none || node.water != WaterBody::none || !tree_.nodes[other].is_wet()) continue;
      node.water = tree_.nodes[other].water;
      node.level = tree_.nodes[other].level;
      const bool is_outlet = tree_.receivers[other] == none;
      node.shore = std::max(distance_to_shore(is_outlet ? sea_depths_ : lake_depths_, i),
                            -1.2f * tree_.cell);
      node.shore = std::min(node.shore, -0.02f * tree_.cell);
    }
  }
}

float BaseWaters::distance_to_shore(const std::vector<float>& depths, size_t node) const {
  const float cells = depths[node] / (tree_.graph.steepness(depths, node) + 1e-6f);
  return (cells > 0 ? std::clamp(cells, 0.02f, 3.0f) : std::clamp(cells, -3.0f, -0.02f)) *
         tree_.cell;
}

}  // namespace craton::drainage
