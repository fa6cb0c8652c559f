#include "host/mesh/block_compactor.h"

#include <algorithm>

#include "host/base/stopwatch.h"
#include "host/compile/heightmaps.h"
#include "host/mesh/kept_samples.h"

namespace craton {
namespace {

/// How many multiprocessors mesh as fast as one CPU thread. docs/kernels.md has the estimate.
constexpr int multiprocessors_a_thread = 16;

/// Whether a job on a GPU is to mesh on the CPU.
bool leaves_meshing_to_cpu(Sampler& sampler, const BlockPlan& plan) {
  // One GPU thread makes all of a patch's edits. For a large patch or the local search, that could
  // outlast a display's watchdog.
  const mesh::Rules& rules = plan.rules();
  if (rules.method == mesh::Method::local_search || rules.patch_cells > usual_patch_cells)
    return true;
  if (plan.request().prefers_kernels) return false;
  return sampler.delegates() || sampler.options().threads * multiprocessors_a_thread >=
                                    sampler.devices().multiprocessors();
}

}  // namespace

CompactBlocks prepare_compaction(Device& device, const mesh::Rules& rules, const BatchShape& shape,
                                 std::span<const mesh::Block> blocks) {
  const size_t entries = shape.entries();
  const size_t lines = blocks.size() * shape.lines_per_rect();
  const size_t patches = blocks.size() * rules.patches_per_block();
  const mesh::Workspace workspace = mesh::workspace_for(rules, shape);
  CompactBlocks stage{.batch = {.rules = rules,
                                .shape = shape,
                                .blocks = device.upload(blocks),
                                .marks = device.allocate<mesh::Mark>(entries + 1),
                                .along = device.allocate<double>(lines),
                                .place = device.allocate<float>(lines)},
                      .output = {.summaries = device.allocate<mesh::BlockSummary>(blocks.size()),
                                 .sites = device.allocate<Vec<int32_t, 2>>(entries),
                                 .triangles = device.allocate<Vec3<uint32_t>>(2 * entries)},
                      .workspace = workspace,
                      .workspaces = device.allocate<mesh::Triangle>(
                          (device.is_gpu() ? patches : 1) * workspace.size()),
                      .errors = device.allocate<float>(patches),
                      .triangle_starts = device.allocate<uint32_t>(patches + 1),
                      .vertex_starts = device.allocate<uint32_t>(entries + 1)};
  if (rules.curved()) stage.batch.carve_sphere_fields(device.allocate<float>(3 * entries));
  return stage;
}

BlockCompactor::BlockCompactor(Sampler& sampler, const BlockPlan& plan)
    : plan_(&plan),
      sampler_(&sampler),
      terrain_(sampler.terrain().get()),
      devices_(&sampler.devices()) {
  if (devices_->is_gpu() && leaves_meshing_to_cpu(sampler, plan)) {
    BackendOptions options = sampler.options();
    options.kind = BackendKind::cpu;
    devices_ = &cpu_.emplace(options, 0);
  }
  slots_.resize(devices_->size());
}

size_t BlockCompactor::batch_blocks() const {
  if (!devices_->is_gpu()) return 1;  // It is compacted while it is still in the core's cache.

  // About 500 patches, each of which keeps a warp busy and takes 1.2 MB.
  constexpr size_t most_samples = size_t{1} << 21;
  const mesh::Rules& rules = plan_->rules();
  const BatchShape shape = plan_->shape(1);
  // The tiny patches of a small core spacing take far more memory for their samples.
  const size_t workspace_bytes =
      mesh::workspace_for(rules, shape).size() * sizeof(mesh::Triangle) * rules.patches_per_block();
  const size_t blocks =
      std::min(std::min(devices_->launch_samples(), most_samples) / shape.entries(),
               (size_t{256} << 20) / workspace_bytes);
  return std::max<size_t>(blocks, 1);
}

void BlockCompactor::run(const mesh::Rules& rules, ChannelSet channels, const Consume& consume) {
  if (!meshes_beside_gpu())
    return run_blocks({rules, channels, 0, plan_->size(), nullptr}, consume);

  const BatchShape shape = plan_->shape(1);
  const size_t blocks = std::max<size_t>(sampler_->batch_samples() / shape.entries(), 1);
  const auto describe = [&](size_t index) {
    Batch batch{{}, shape.width, shape.height};
    for (size_t block = index * blocks; block < std::min((index + 1) * blocks, plan_->size());
         ++block) {
      batch.rects.push_back(plan_->rect(plan_->block(block)));
    }
    return batch;
  };
  Stopwatch watch;
  sampler_->stream((plan_->size() + blocks - 1) / blocks, describe,
                   [&](size_t index, const Batch& batch, const SampleBuffers& samples) {
                     waiting_seconds_ += watch.lap() * sampler_->options().threads;
                     run_blocks({rules, {}, index * blocks, batch.rects.size(), samples.height},
                                consume);
                     watch.lap();
                   });
}

void BlockCompactor::run_blocks(const Work& work, const Consume& consume) {
  const auto consume_blocks = [&](const BatchSlot& batch) {
    const Slot& slot = slots_[batch.slot];
    mesh::BlockSummary before{};
    for (size_t i = 0; i < batch.count; ++i) {
      const mesh::BlockSummary& summary = slot.output.summaries[i];
      const auto own = [&]<class T>(const T* all) {
        if (all == nullptr) return std::span<const T>();
        return std::span(all + before.vertex_end, all + summary.vertex_end);
      };
      consume({slot.blocks[i],
               own(slot.output.sites),
               own(slot.output.vertices),
               own(slot.output.colors),
               {slot.output.triangles + before.triangle_end,
                slot.output.triangles + summary.triangle_end},
               summary.error,
               {summary.lowest, summary.highest}});
      before = summary;
    }
  };
  devices_->run_batches({.items = work.count,
                         .size = [this](size_t) { return batch_blocks(); },
                         .enqueue = [&](const BatchSlot& batch) { enqueue(batch, work); },
                         .read_back = [this](const BatchSlot& batch) { read_back(batch); },
                         .consume = consume_blocks});
}

void BlockCompactor::enqueue(const BatchSlot& batch, const Work& work) {
  const ChannelSet channels = work.channels;
  Device& device = batch.device;
  Slot& slot = slots_[batch.slot];
  const BatchShape shape = plan_->shape(static_cast<int>(batch.count));
  // Where few samples are kept, a CPU is quicker to find just their vertices and colours later.
  const bool defers = !device.is_gpu() && slot.kept_few && channels != ChannelSet{};

  Batch samples{{}, shape.width, shape.height, defers ? ChannelSet{} : channels};
  slot.blocks.clear();
  for (size_t number = batch.first; number < batch.first + batch.count; ++number) {
    slot.blocks.push_back(plan_->block(work.first + number));
    samples.rects.push_back(plan_->rect(slot.blocks.back()));
  }
  CompactBlocks stage = prepare_compaction(device, work.rules, shape, slot.blocks);

  Stopwatch watch;
  const float* heights = work.heights == nullptr
                             ? nullptr
                             : work.heights + plan_->shape(static_cast<int>(batch.first)).entries();
  const BatchView view = sample_blocks(device, samples, heights);
  slot.sampled = device.mark();
  slot.generate_seconds += watch.lap();

  stage.batch.rects = view.rects;
  stage.batch.heights = view.samples.height;
  stage.samples = view.samples;
  if (view.samples.vertices != nullptr)
    stage.output.vertices = device.allocate<Vertex>(shape.entries());
  if (view.samples.color != nullptr) stage.output.colors = device.allocate<Rgba8>(shape.entries());
  device.run(stage);
  slot.output = stage.output;
  slot.output.summaries = device.download(stage.output.summaries, batch.count).data();
  slot.compacted = device.mark();
  slot.compact_seconds += watch.lap();

  if (!device.is_gpu()) slot.kept_few = slot.output.summaries->vertex_end < shape.entries() / 5;
  if (defers) evaluate_kept(device, channels, slot);
  slot.generate_seconds += watch.lap();
}

BatchView BlockCompactor::sample_blocks(Device& device, const Batch& batch,
                                        const float* heights) const {
  if (heights != nullptr) {
    BatchView view{batch.shape(), device.upload(std::span(batch.rects))};
    view.samples.height = device.upload(std::span(heights, view.shape.entries()));
    return view;
  }
  if (!device.is_gpu() && terrain_->host().is_bare_heightmap && batch.channels == ChannelSet{}) {
    BatchView view{batch.shape(), device.upload(std::span(batch.rects))};
    view.samples.height = device.allocate<float>(view.shape.entries());
    if (copy_own_samples(terrain_->host(), batch.rects.front(), view.shape, view.samples.height)) {
      return view;
    }
  }
  return enqueue_samples(device, terrain_->program(), batch);
}

void BlockCompactor::evaluate_kept(Device& device, ChannelSet channels, Slot& slot) const {
  const mesh::Block& block = slot.blocks.front();
  const GridRect rect = plan_->rect(block);
  const BatchShape shape = plan_->shape(1);
  const RectLines lines(rect, shape.width, shape.height, terrain_->host().program.radius);
  const std::span sites(slot.output.sites, slot.output.summaries->vertex_end);
  const auto site = [&](size_t i) {
    return SampleSite{sites[i][0] - block.columns.rect_start(),
                      sites[i][1] - block.rows.rect_start()};
  };
  std::vector<Vec3<double>> points(sites.size());
  for (size_t i = 0; i < sites.size(); ++i) points[i] = lines.point(site(i));

  Batch batch = point_batch(std::move(points), rect.footprint, channels);
  batch.rects = {rect};  // For its origin and its tangents.
  const SampleBuffers kept = enqueue_samples(device, terrain_->program(), batch).samples;
  slot.output.vertices = kept.vertices;
  slot.output.colors = kept.color;
  for (size_t i = 0; kept.vertices != nullptr && i < sites.size(); ++i) {
    lines.set_uv(site(i), kept.vertices[i]);
  }
}

void BlockCompactor::read_back(const BatchSlot& batch) {
  Device& device = batch.device;
  Slot& slot = slots_[batch.slot];
  Stopwatch watch;
  device.wait(slot.sampled);
  slot.generate_seconds += watch.lap();
  device.wait(slot.compacted);
  slot.compact_seconds += watch.lap();

  mesh::CompactedBlocks& output = slot.output;
  const mesh::BlockSummary& last = output.summaries[batch.count - 1];
  output.sites = device.download(output.sites, last.vertex_end).data();
  output.vertices = device.download(output.vertices, last.vertex_end).data();
  output.colors = device.download(output.colors, last.vertex_end).data();
  output.triangles = device.download(output.triangles, last.triangle_end).data();
}

double BlockCompactor::generating_share() const {
  double generating = waiting_seconds_;
  double busy = waiting_seconds_;
  for (const Slot& slot : slots_) {
    generating += slot.generate_seconds;
    busy += slot.generate_seconds + slot.compact_seconds;
  }
  return busy > 0 ? generating / busy : 0;
}

}  // namespace craton
