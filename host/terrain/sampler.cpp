#include "host/terrain/sampler.h"

#include <algorithm>

#include "cuda/levels/lattice.h"

namespace craton {
namespace {

/// The longest run of at most `limit` entries from `first` on that is itself a batch: whole rects,
/// or rows of one rect, or quads of one row. `first` is where the piece before it ended.
Batch piece_of(const Batch& whole, size_t first, size_t limit) {
  const BatchShape shape = whole.shape();
  const auto pitch = static_cast<size_t>(shape.pitch());
  const size_t rect_entries = pitch * shape.height;
  const size_t rect = first / rect_entries;
  const size_t row = first % rect_entries / pitch;
  const size_t column = first % pitch;

  Batch piece{{whole.rects[rect]}, whole.width, whole.height, whole.channels};
  piece.rects[0].first_row += static_cast<int64_t>(row);
  piece.rects[0].first_column += static_cast<int64_t>(column);
  if (column > 0 || limit < pitch) {
    piece.height = 1;
    piece.width = static_cast<int>(std::min(limit / quad_size * quad_size, whole.width - column));
  } else if (row > 0 || limit < rect_entries) {
    piece.height = static_cast<int>(std::min(limit / pitch, whole.height - row));
  } else {
    const GridRect* start = &whole.rects[rect];
    piece.rects.assign(start, start + std::min(limit / rect_entries, shape.rects - rect));
  }
  if (!whole.points.empty()) {
    const Vec3<double>* start = &whole.points[first];
    piece.points.assign(start, start + piece.shape().entries());
  }
  return piece;
}

SampleBuffers enqueue_and_download(Device& device, const DeviceProgram& program,
                                   const Batch& batch) {
  const SampleBuffers made = enqueue_samples(device, program, batch).samples;
  const size_t entries = batch.shape().entries();
  SampleBuffers samples;
  each_buffer(
      batch.channels,
      [&](Channel, auto*& to, auto* from) { to = device.download(from, entries).data(); }, samples,
      made);
  return samples;
}

}  // namespace

Sampler::Sampler(const BackendOptions& options, TerrainPtr terrain)
    : options_(resolve(options)),
      terrain_(std::make_shared<const DeviceTerrain>(options_, std::move(terrain))),
      devices_(options_, terrain_->octaves_per_sample()),
      slots_(devices_.size()) {}

Sampler::Sampler(const BackendOptions& resolved, std::shared_ptr<const DeviceTerrain> terrain,
                 Delegate delegate)
    : options_(resolved),
      terrain_(std::move(terrain)),
      delegate_(std::move(delegate)),
      devices_(options_, terrain_->octaves_per_sample()),
      slots_(devices_.size()) {}

size_t Sampler::batch_samples() const {
  if (delegates()) return size_t{1} << 17;  // Other samplers' batches fill the rest of a launch.
  // On a GPU, a quad for each thread that the largest cards hold. On a CPU, what fits in a cache.
  return std::min<size_t>(devices_.launch_samples(), devices_.is_gpu() ? 1 << 20 : 16384);
}

int64_t Sampler::least_rows(int64_t width) const {
  if (overflows_tile_cache(width)) return level_tile_side / 2;
  // A sample block of few rows has little work to share.
  const Program& program = terrain_->host().program;
  if (!program.interpolation.applies && program.separable_layers == 0) return 1;
  return std::clamp<int64_t>((1 << 17) / width, 1, sample_block_side);
}

// Then a band of a few rows would make every tile again. A tall one is sampled tile by tile.
bool Sampler::overflows_tile_cache(int64_t width) const {
  const GroundSource* drainage = terrain_->program().drainage;
  return drainage != nullptr && width > drainage->widest_cached_band();
}

void Sampler::stream(size_t count, const Describe& describe, const Consume& consume) {
  if (delegates()) {
    for (size_t index = 0; index < count; ++index) {
      Slot& slot = slots_.front();
      slot.batch = describe(index);
      slot.make_room();
      delegate_(slot.batch, slot.samples);
      consume(index, slot.batch, slot.samples);
    }
    return;
  }
  devices_.run_batches({.items = count,
                        .enqueue =
                            [&](const BatchSlot& batch) {
                              slots_[batch.slot].batch = describe(batch.first);
                              enqueue(batch.device, slots_[batch.slot]);
                            },
                        .consume =
                            [&](const BatchSlot& batch) {
                              const Slot& slot = slots_[batch.slot];
                              consume(batch.first, slot.batch, slot.samples);
                            }});
}

void Sampler::Slot::make_room() {
  joined.resize(sample_bytes(batch.shape(), batch.channels));
  samples = carve_samples(joined.data(), batch.shape(), batch.channels);
}

void Sampler::enqueue(Device& device, Slot& slot) const {
  const Batch& batch = slot.batch;
  const BatchShape shape = batch.shape();
  const bool is_tall = batch.points.empty() && shape.height > quad_size &&
                       shape.width > level_tile_side &&
                       overflows_tile_cache(int64_t{shape.rects} * shape.width);
  if (!is_tall && shape.entries() <= devices_.launch_samples()) {
    slot.samples = enqueue_and_download(device, terrain_->program(), batch);
    return;
  }

  slot.make_room();
  if (!is_tall) return sample_in_pieces(device, batch, slot.samples, 0, shape.pitch());
  for (int rect = 0; rect < shape.rects; ++rect) {
    for (int column = 0; column < shape.width; column += level_tile_side) {
      Batch block{{batch.rects[rect]},
                  std::min(level_tile_side, shape.width - column),
                  shape.height,
                  batch.channels};
      block.rects[0].first_column += column;
      sample_in_pieces(device, block, slot.samples, shape.index(rect, 0, column), shape.pitch());
    }
  }
}

void Sampler::sample_in_pieces(Device& device, const Batch& batch, const SampleBuffers& joined,
                               size_t first, size_t joined_pitch) const {
  const auto pitch = static_cast<size_t>(batch.shape().pitch());
  for (size_t done = 0; done < batch.shape().entries();) {
    const Batch piece = piece_of(batch, done, devices_.launch_samples());
    device.begin_batch();
    const SampleBuffers samples = enqueue_and_download(device, terrain_->program(), piece);
    device.wait();
    const auto row = static_cast<size_t>(piece.shape().pitch());
    for (size_t entry = 0; entry < piece.shape().entries(); entry += row, done += row) {
      const size_t to = first + done / pitch * joined_pitch + done % pitch;
      each_buffer(
          batch.channels,
          [&](Channel, auto* whole, const auto* part) {
            std::copy_n(part + entry, row, whole + to);
          },
          joined, samples);
    }
  }
}

}  // namespace craton
