#include "host/drainage/tile_maker.h"

#include "cuda/drainage/finish.h"

namespace craton::drainage {
namespace {

TileJob job_for(const Lattice& lattice, const LevelTileLayout& layout,
                const LevelTileOrder& order) {
  TileJob job{order.key, order.tile.get()};
  for (size_t i = 0; i < order.parents.size(); ++i) {
    job.parents[i] = {order.parent_keys[i], order.parents[i].get()};
  }
  for (int line = 0; line < layout.work_side(); ++line) {
    const int32_t offset = line - layout.work_apron;
    job.tangents[0][line] =
        lattice.line_tangent(order.key.level, order.key.x * level_tile_side + offset);
    job.tangents[1][line] =
        lattice.line_tangent(order.key.level, order.key.y * level_tile_side + offset);
  }
  return job;
}

/// Two rounds. The first only estimates the areas from which the second takes its slopes.
void grow_tributaries(Device& device, const TileStage& stage) {
  static_assert(river_cells % 2 == 0 && relax_sweeps % 2 == 1,
                "both the heights and the counts must end in buffer 1");
  device.run(MeasureLinks{{stage}});
  for (const int sweeps : {river_cells - 1, relax_sweeps}) {
    device.run(BeginRound{{stage, 1}, sweeps < relax_sweeps});
    for (int sweep = 0; sweep < sweeps; ++sweep) device.run(LowerNodes{{stage, sweep % 2}});
    for (int sweep = 0; sweep < sweeps; ++sweep)
      device.run(CountDonors{{stage, sweep % 2}, sweeps + 1});
  }
  device.run(SettleNodes{{stage, 1}});
}

void finish_tiles(Device& device, const TileStage& stage) {
  device.run(MarkStreams{{stage}});
  device.run(FindStreams{{stage}});
  device.run(FindGround{{stage}, stage.law.finer_closing(stage.level, stage.cell)});
  device.run(CentreGround{{stage}});
  int from = 1;
  const int creep_steps = stage.cell >= stage.law.hillslope       ? 0
                          : stage.level == stage.law.finest_level ? most_creep_steps
                                                                  : 1;
  for (int step = 0; step < creep_steps; ++step, from = 1 - from)
    device.run(CreepSoil{{stage, from}});
  device.run(PackTile{stage, from});
}

}  // namespace

LevelTileLayout TileMaker::layout_of(int level) const {
  return LevelTileLayout::of(level == network_.settings().law.finest_level);
}

// The finest need less, but with one size an evicted tile's memory always serves the next.
size_t TileMaker::tile_bytes() const {
  return LevelTileLayout::of(false).bytes();
}

std::vector<LevelTileKey> TileMaker::parents_of(const LevelTileKey& key) const {
  if (key.level == 0) return {};
  const Lattice& lattice = network_.settings().grid.lattice;
  const int level = key.level - 1;
  constexpr int half = level_tile_side / 2;
  const LevelCell middle{key.face, key.x * half + half / 2, key.y * half + half / 2};
  std::vector<LevelTileKey> parents{tile_of(level, middle)};
  for (int direction = 0; direction < 8; direction += 2) {
    const LevelCell beside{key.face, middle.x + step_x(direction) * (half / 2 + 1),
                           middle.y + step_y(direction) * (half / 2 + 1)};
    const LevelCell owner = lattice.unfold(level, beside).cell;
    if (owner.face != key.face) parents.push_back(tile_of(level, owner));
  }
  return parents;
}

void TileMaker::make(Device& device, std::span<const LevelTileOrder> orders) const {
  const Settings& settings = network_.settings();
  const Lattice& lattice = settings.grid.lattice;
  const int level = orders.front().key.level;
  TileStage stage{.lattice = lattice,
                  .law = settings.law,
                  .level = level,
                  .layout = layout_of(level),
                  .cell = static_cast<float>(lattice.cell) / static_cast<float>(1 << level),
                  .count = static_cast<int32_t>(orders.size())};
  std::vector<TileJob> jobs;
  jobs.reserve(orders.size());
  for (const LevelTileOrder& order : orders) jobs.push_back(job_for(lattice, stage.layout, order));
  stage.jobs = device.upload<TileJob>(jobs);
  stage.planes = device.allocate<uint32_t>(stage.planes_size());

  if (level == 0) {
    stage.nodes = device.upload<Node>(base_nodes(stage, jobs));
  } else {
    stage.nodes = device.allocate<Node>(orders.size() * stage.side() * stage.side());
    hand_down(device, stage);
    grow_tributaries(device, stage);
  }
  finish_tiles(device, stage);
}

std::vector<Node> TileMaker::base_nodes(const TileStage& stage,
                                        std::span<const TileJob> jobs) const {
  const BaseGrid& grid = network_.settings().grid;
  TileStage on_host = stage;
  on_host.jobs = jobs.data();
  std::vector<Node> nodes;
  nodes.reserve(jobs.size() * stage.side() * stage.side());
  for (int tile = 0; tile < stage.count; ++tile) {
    for (int y = 0; y < stage.side(); ++y) {
      for (int x = 0; x < stage.side(); ++x) {
        const UnfoldedCell where = grid.lattice.unfold(0, on_host.cell_at(tile, x, y));
        Node& node = nodes.emplace_back(turned(base_[grid.index_of(where.cell)], where.turns));
        node.is_river = node.is_river && !where.is_missing;
      }
    }
  }
  return nodes;
}

void TileMaker::hand_down(Device& device, const TileStage& stage) const {
  ParentStage parents{stage};
  const int side = parents.parent_side();
  const size_t count = static_cast<size_t>(stage.count) * side * side;
  parents.gathered = device.allocate<Node>(count);
  parents.parents = device.allocate<Node>(count);
  parents.links = device.allocate<Link>(count);

  // At the finest level, the recipe's own detail is lost among the gullies.
  if (stage.level < stage.law.finest_level) {
    parents.points = device.allocate<Vec3<double>>(count);
    device.run(LocateParents{parents});
    const auto evaluate = [&](const Program& program) {
      DeviceProgram variant{terrain_.view, terrain_.octaves};
      variant.view.program = device.upload(std::span(&program, 1));
      const Batch batch{std::vector(stage.count, GridRect{.footprint = 2 * stage.cell}), side,
                        side};
      return enqueue_samples(device, variant, batch, parents.points).samples.height;
    };
    parents.targets = evaluate(network_.target());
    if (network_.hardness() != nullptr) parents.hardness = evaluate(*network_.hardness());
  }
  device.run(GatherParents{parents});
  device.run(PrepareParents{parents});
  device.run(RouteLinks{parents});
  device.run(HandDown{parents});
}

}  // namespace craton::drainage
