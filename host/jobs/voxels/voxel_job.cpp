#include "host/jobs/voxels/voxel_job.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <unordered_map>

#include "host/jobs/voxels/lattice.h"
#include "host/jobs/voxels/material_counter.h"

namespace craton {
namespace {

/// Calls `take(row, index)` for each row of the chunk that lies in the range, with its place there.
/// Returns how many voxels they hold.
template <class Take>
int64_t each_row_within(const VoxelRange& range, const VoxelResult& result, int32_t chunk,
                        const Take& take) {
  const VoxelBatch layout = result.layout;
  // The range's corner, and its part of the chunk, counted in the chunk's samples.
  const LatticeIndex corner =
      LatticeIndex{range.first[0], range.first[1], range.first[2]} - result.chunks[chunk].first;
  const auto within_chunk = [&](int64_t line) {
    return static_cast<int32_t>(
        std::clamp<int64_t>(line, layout.apron, layout.apron + voxel_chunk_size));
  };
  const auto low = per_axis<3>([&](int i) { return within_chunk(corner[i]); });
  const auto high = per_axis<3>([&](int i) { return within_chunk(corner[i] + range.size[i]); });
  const Vec3<int32_t> size = high - low;

  const std::span materials(result.materials);
  for (int32_t z = low[2]; z < high[2]; ++z) {
    for (int32_t y = low[1]; y < high[1]; ++y) {
      const int64_t rows_before = (z - corner[2]) * range.size[1] + (y - corner[1]);
      take(materials.subspan(layout.index({chunk, {low[0], y, z}}), size[0]),
           rows_before * range.size[0] + (low[0] - corner[0]));
    }
  }
  return int64_t{size[0]} * size[1] * size[2];
}

/// Keeps the first copy of each vertex that chunks share.
class NetWelder {
 public:
  explicit NetWelder(const LatticeIndex& low) : low_(low) {}

  void add(const VoxelResult& result) {
    numbers_.clear();
    for (size_t i = 0; i < result.vertices.size(); ++i) {
      const NetVertex& vertex = result.net_vertices[i];
      const auto next = static_cast<uint32_t>(mesh.vertices.size());
      numbers_.push_back(number_of(vertex, result.chunks[vertex.cell.chunk].first, next));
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
  uint32_t number_of(const NetVertex& vertex, const LatticeIndex& first, uint32_t next) {
    const Vec3<int32_t>& cell = vertex.cell.at;
    const auto is_border = [](int32_t line) { return line % voxel_chunk_size == net_apron - 1; };
    if (std::ranges::none_of(cell.axis, is_border)) return next;
    int64_t key = std::countr_zero(vertex.sheet);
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
    : Job(volume->terrain, backend, std::move(progress)), maker_(backend_options(), volume) {}

template <class TakeRow>
int64_t VoxelJob::make(const VoxelRange& covered, const VoxelRange& range,
                       const std::optional<NetOptions>& net, const VoxelMaker::Consume& consume,
                       const TakeRow& take_row) {
  int64_t left_out = range.count();
  timed("generate", [&] {
    maker_.stream(chunks_to_make(maker_.volume(), covered), net, [&](const VoxelResult& result) {
      consume(result);
      for (int32_t chunk = 0; chunk < result.layout.chunk_count; ++chunk) {
        const int64_t taken = each_row_within(range, result, chunk, take_row);
        left_out -= taken;
        advance(static_cast<double>(taken));
      }
    });
  });
  advance(static_cast<double>(left_out));
  return left_out;
}

void VoxelJob::fill(const VoxelRange& range, std::span<uint8_t> voxels) {
  std::ranges::fill(voxels, air_material);
  const auto copy = [voxels](std::span<const uint8_t> row, int64_t index) {
    // A copy of a known length is a single move.
    row.size() == voxel_chunk_size ? std::memcpy(&voxels[index], row.data(), voxel_chunk_size)
                                   : std::memcpy(&voxels[index], row.data(), row.size());
  };
  make(range, range, std::nullopt, [](const VoxelResult& /*result*/) {}, copy);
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
  MaterialCounter counter(maker_.volume().materials.size());
  const int64_t left_out = make(
      covered, range, net, [&](const VoxelResult& result) { welder.add(result); },
      [&](std::span<const uint8_t> row, int64_t /*index*/) { counter.add(row); });
  welder.mesh.counts = counter.counts();
  welder.mesh.counts[air_material] += left_out;
  return std::move(welder.mesh);
}

}  // namespace craton
