#include "host/jobs/voxels/voxel_job.h"

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "host/jobs/voxels/lattice.h"

namespace craton {
namespace {

/// Counts eight voxels at a time for as long as they repeat, which they mostly do.
class Tally {
 public:
  explicit Tally(std::vector<int64_t>& counts) : counts_(counts.data()) {}
  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;
  ~Tally() { end_run(); }

  void add(std::span<const uint8_t> row) {
    for (; row.size() >= sizeof(run_); row = row.subspan(sizeof(run_))) {
      uint64_t word = 0;
      std::memcpy(&word, row.data(), sizeof(word));
      if (word != run_) end_run();
      run_ = word;
      ++words_in_run_;
    }
    for (const uint8_t material : row) ++counts_[material];
  }

 private:
  void end_run() {
    for (uint32_t shift = 0; shift < 64; shift += 8)
      counts_[run_ >> shift & 0xffU] += words_in_run_;
    words_in_run_ = 0;
  }

  int64_t* counts_;
  uint64_t run_ = 0;
  int64_t words_in_run_ = 0;
};

/// Keeps the first copy of each vertex that chunks share.
class NetWelder {
 public:
  explicit NetWelder(const LatticeIndex& low) : low_(low) {}

  void add(const VoxelResult& result) {
    numbers_.clear();
    for (size_t i = 0; i < result.vertices.size(); ++i) {
      const NetVertex& vertex = result.net_vertices[i];
      const auto next = static_cast<uint32_t>(mesh.vertices.size());
      numbers_.push_back(number_of(vertex.cell.at, result.chunks[vertex.cell.chunk].first, next));
      if (numbers_.back() != next) continue;
      mesh.vertices.push_back(result.vertices[i]);
      mesh.colors.push_back(result.colors[i]);
      mesh.materials.push_back(vertex.material);
    }
    for (const Vec3<uint32_t>& corners : result.triangles) {
      mesh.triangles.push_back({numbers_[corners[0]], numbers_[corners[1]], numbers_[corners[2]]});
    }
  }

  NetMesh mesh;

 private:
  uint32_t number_of(const Vec3<int32_t>& cell, const LatticeIndex& first, uint32_t next) {
    const auto is_border = [](int32_t line) { return line % voxel_chunk_size == 0; };
    if (std::ranges::none_of(cell.axis, is_border)) return next;
    int64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) {
      key = key * (2 * max_range_side) + (first[axis] + cell[axis] - low_[axis]);
    }
    return on_borders_.try_emplace(key, next).first->second;
  }

  LatticeIndex low_;
  std::unordered_map<int64_t, uint32_t> on_borders_;
  std::vector<uint32_t> numbers_;
};

}  // namespace

VoxelJob::VoxelJob(const VolumePtr& volume, const BackendOptions& backend,
                   ProgressCallback progress)
    : Job(volume->terrain, backend, std::move(progress)),
      maker_(backend_options(), volume),
      counts_(volume->materials.size()) {}

void VoxelJob::fill(const VoxelRange& range, std::span<uint8_t> voxels) {
  std::ranges::fill(voxels, air_material);
  make(range, range, std::nullopt, voxels, [](const VoxelResult& /*result*/) {});
}

NetMesh VoxelJob::mesh(const VoxelRange& range, bool is_closed, const Point& origin) {
  NetOptions net{.is_closed = is_closed, .origin = {origin[0], origin[1], origin[2]}};
  VoxelRange covered = range;
  for (int axis = 0; axis < 3; ++axis) {
    net.low[axis] = range.first[axis];
    net.high[axis] = range.first[axis] + range.size[axis];
    // The low walls cross edges that start outside.
    covered.first[axis] -= is_closed ? 1 : 0;
    covered.size[axis] += is_closed ? 1 : 0;
  }
  NetWelder welder(net.low);
  make(covered, range, net, {}, [&](const VoxelResult& result) { welder.add(result); });
  return std::move(welder.mesh);
}

void VoxelJob::make(const VoxelRange& covered, const VoxelRange& range,
                    const std::optional<NetOptions>& net, std::span<uint8_t> voxels,
                    const VoxelMaker::Consume& consume) {
  int64_t left_out = range.count();
  timed("generate", [&] {
    maker_.stream(chunks_to_make(maker_.volume(), covered), net, [&](const VoxelResult& result) {
      consume(result);
      for (int32_t chunk = 0; chunk < result.layout.chunk_count; ++chunk) {
        const int64_t taken = take_chunk(result, chunk, range, voxels);
        left_out -= taken;
        advance(static_cast<double>(taken));
      }
    });
  });
  counts_[air_material] += left_out;
  advance(static_cast<double>(left_out));
}

int64_t VoxelJob::take_chunk(const VoxelResult& result, int32_t chunk, const VoxelRange& range,
                             std::span<uint8_t> voxels) {
  const VoxelBatch& layout = result.layout;
  // The range's corner, and its part of the chunk, counted in the chunk's samples.
  const LatticeIndex corner =
      LatticeIndex{range.first[0], range.first[1], range.first[2]} - result.chunks[chunk].first;
  const auto within_chunk = [&](int64_t line) {
    return static_cast<int32_t>(
        std::clamp<int64_t>(line, layout.apron, layout.apron + voxel_chunk_size));
  };
  const auto low = per_axis<3>([&](int i) { return within_chunk(corner[i]); });
  const auto high = per_axis<3>([&](int i) { return within_chunk(corner[i] + range.size[i]); });

  Tally tally(counts_);
  for (int32_t z = low[2]; z < high[2]; ++z) {
    for (int32_t y = low[1]; y < high[1]; ++y) {
      const auto row = std::span(result.materials)
                           .subspan(layout.index({chunk, {low[0], y, z}}), high[0] - low[0]);
      tally.add(row);
      if (voxels.empty()) continue;
      const int64_t rows_before = (z - corner[2]) * range.size[1] + (y - corner[1]);
      std::ranges::copy(row, &voxels[rows_before * range.size[0] + (low[0] - corner[0])]);
    }
  }

  const Vec3<int32_t> size = high - low;
  return int64_t{size[0]} * size[1] * size[2];
}

}  // namespace craton
