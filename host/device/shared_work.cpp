#include "host/device/shared_work.h"

#include <algorithm>
#include <span>
#include <vector>

#include "cuda/terrain/node_stages.h"
#include "host/device/node_plan.h"

namespace craton {
namespace {

/// 8 MiB. A recipe that would need more has its windows cut, and is slower.
constexpr int32_t most_nodes_per_block = 1 << 19;

/// The room that a level's window gets, where a cell is `cell` footprints long. Samples may lie
/// further apart than their footprint, and their rows askew to the level's.
int32_t window_capacity(const BatchShape& shape, double cell, bool is_gpu) {
  const int width = std::min(shape.width, longest_sample_block);
  const int height = std::min(shape.height, longest_sample_block);
  const double cells_per_sample = (is_gpu ? 1.4 : 2.5) / cell;
  const double nodes = (width * cells_per_sample + 4) * (height * cells_per_sample + 4);
  // A CPU pays only for the room that it uses, so scattered points can have more.
  const int least = is_gpu ? 0 : std::min(width * height, 1024);
  return (std::max(static_cast<int>(nodes), least) + 15) / 16 * 16;
}

/// Gives each of the plan's terms its place among a block's nodes. Returns how many those are.
int32_t lay_out_nodes(const Program& program, const BatchShape& shape, float footprint, bool is_gpu,
                      NodePlan& plan, std::span<NodeTerm> terms) {
  for (const NodeTerm& term : terms) {
    const double cell = plan.footprint[term.level] / (double{footprint} * program.domain.stretch);
    plan.capacity[term.level] = window_capacity(shape, cell, is_gpu);
  }
  for (;;) {
    int32_t nodes = 0;
    for (NodeTerm& term : terms) {
      term.first_node = nodes;
      nodes +=
          plan.capacity[term.level] * (term.level == stencil_level ? stencil_sums(program) : 1);
    }
    if (nodes <= most_nodes_per_block) return nodes;
    for (int32_t& capacity : plan.capacity) capacity = capacity / 32 * 16;
  }
}

/// Plans each footprint of the batch, and finds room for the nodes.
void add_nodes(Device& device, const ProgramView& terrain, const Batch& batch, bool with_colors,
               SharedWork& shared) {
  const BatchShape shape = batch.shape();
  NodePlans plans;
  std::vector<float> footprints;
  std::vector<int32_t> rect_plans;
  for (const GridRect& rect : batch.rects) {
    const auto known = std::ranges::find(footprints, rect.footprint);
    rect_plans.push_back(static_cast<int32_t>(known - footprints.begin()));
    if (known != footprints.end()) continue;
    footprints.push_back(rect.footprint);
    add_node_plan(terrain, rect.footprint, with_colors, plans);
    NodePlan& plan = plans.plans.back();
    shared.nodes_per_block =
        std::max(shared.nodes_per_block,
                 lay_out_nodes(*terrain.program, shape, rect.footprint, device.is_gpu(), plan,
                               std::span(plans.terms).subspan(plan.first_term)));
  }
  if (plans.terms.empty()) return;

  shared.rect_plans = device.upload<int32_t>(rect_plans);
  shared.plans = device.upload<NodePlan>(plans.plans);
  shared.terms = device.upload<NodeTerm>(plans.terms);
  shared.fields = device.upload<FieldTerms>(plans.fields);
  const size_t blocks = batch.rects.size() * shape.blocks_per_rect();
  shared.windows = device.allocate<NodeWindow>(blocks * node_level_count);
  shared.nodes =
      device.allocate<LevelNode>((device.is_gpu() ? blocks : 1) * shared.nodes_per_block);
  if (!device.is_gpu())
    shared.term_blocks = device.upload<int32_t>(std::vector<int32_t>(plans.terms.size()));
}

}  // namespace

void enqueue_shared_work(Device& device, const DeviceProgram& program, const Batch& batch,
                         SampleTerrain& stage) {
  if (program.on_host.program == nullptr) return;
  const Program& on_host = *program.on_host.program;
  SharedWork shared{};
  if (on_host.interpolation.applies && !program.is_exact) {
    add_nodes(device, program.on_host, batch, runs_stage(stage.channels, SampleStage::color),
              shared);
  }
  if (on_host.separable_layers != 0 && !device.is_gpu() && stage.batch.points == nullptr) {
    shared.separable = device.allocate<SeparableSums>(on_host.separable_layers);
    for (SeparableSums& sums : std::span(shared.separable, on_host.separable_layers))
      sums.block = 0;
  }
  if (shared.plans == nullptr && shared.separable == nullptr) return;

  stage.batch.shared = device.upload<SharedWork>({&shared, 1});
  if (shared.plans == nullptr) return;
  device.run(FindNodeWindows{stage.batch, on_host.radius});
  const BatchShape& shape = stage.batch.shape;
  device.run(FillNodes{program.view, stage.batch.shared, shape.rects, shape.blocks_per_rect(),
                       shared.nodes_per_block});
}

}  // namespace craton
