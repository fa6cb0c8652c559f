#include "host/device/batch.h"

#include <utility>

#include "cuda/terrain/area_stages.h"
#include "host/device/shared_work.h"

namespace craton {

Batch point_batch(std::vector<Vec3<double>> points, float footprint, ChannelSet channels) {
  // Short rows, since a register spans several rows.
  const int width = points.size() < 128 ? quad_size : 32;
  const auto rows = static_cast<int>((points.size() + width - 1) / width);
  Batch batch{{GridRect{.footprint = footprint}}, width, rows, channels};
  batch.points = std::move(points);
  if (!batch.points.empty()) {
    const Vec3<double> padding = batch.points.back();
    batch.points.resize(batch.shape().entries(), padding);
  }
  return batch;
}

size_t sample_bytes(const BatchShape& shape, ChannelSet channels) {
  size_t bytes = 0;
  SampleBuffers unused;
  each_buffer(
      channels, [&]<class T>(Channel, T*) { bytes += shape.entries() * sizeof(T); }, unused);
  return bytes;
}

SampleBuffers carve_samples(std::byte* memory, const BatchShape& shape, ChannelSet channels) {
  const auto take = [&]<class T>(Channel, T*& buffer) {
    buffer = reinterpret_cast<T*>(memory);
    memory += shape.entries() * sizeof(T);
  };
  SampleBuffers buffers;
  each_buffer(channels, take, buffers);
  return buffers;
}

BatchView enqueue_samples(Device& device, const DeviceProgram& program, const Batch& batch,
                          const Vec3<double>* device_points) {
  const BatchShape shape = batch.shape();
  BatchView view{shape, device.upload(std::span(batch.rects)),
                 device.allocate<GridLine>(batch.rects.size() * shape.lines_per_rect())};
  const ChannelSet held = with_inputs(batch.channels);
  view.samples = carve_samples(device.allocate<std::byte>(sample_bytes(shape, held)), shape, held);
  view.scatter = batch.scatter;
  CellMemo* memos = device.memos(program.octaves);
  view.points = batch.points.empty() ? device_points : device.upload(std::span(batch.points));

  device.run(FindGridLines{view});

  // An area's samples are flat, and the stages see the planet under them.
  const Program* on_host = program.on_host.program;
  SampleTerrain sample{program.view, view, held, memos, on_host != nullptr && on_host->is_plain};
  const AreaStage flat{program.area, view};
  if (program.area.applies()) {
    auto* on_planet = device.allocate<Vec3<double>>(shape.entries());
    device.run(ProjectArea{flat, on_planet});
    sample.batch.points = on_planet;
    sample.channels.remove(Channel::vertices);
  }
  if (program.drainage != nullptr) program.drainage->enqueue(device, program, batch, sample.batch);
  view.drained = sample.batch.drained;
  enqueue_shared_work(device, program, batch, sample);
  device.run(sample);
  if (program.area.applies() && sample.channels.has(Channel::normal)) device.run(FlattenArea{flat});
  return view;
}

CpuEvaluator::CpuEvaluator(InstructionSet instruction_set)
    : device_(make_cpu_device(resolve(instruction_set))) {}

SampleBuffers CpuEvaluator::evaluate(const DeviceProgram& program, const Batch& batch) {
  device_->begin_batch();
  return enqueue_samples(*device_, program, batch).samples;
}

SampleBuffers CpuEvaluator::evaluate(const ProgramView& program, const Batch& batch) {
  const auto octaves = static_cast<size_t>(program.program->octave_count);
  return evaluate({program, octaves, program.program->area, nullptr, program}, batch);
}

}  // namespace craton
