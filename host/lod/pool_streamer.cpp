// The public ChunkStreamer: a Streamer whose store is the caller's pool.
#include <algorithm>
#include <cmath>
#include <utility>

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>

#include "craton/chunks.h"
#include "craton/cuda.h"
#include "cuda/runtime/compiled_in.h"
#include "host/base/error.h"
#include "host/compile/compile.h"
#include "host/lod/pool_uploader.h"
#include "host/lod/streamer.h"

namespace craton::lod {
namespace {

static_assert(chunk_resolution == chunk_side && vertices_per_slot == most_vertices &&
              indices_per_slot == most_indices);
static_assert(sizeof(ChunkVertex) == sizeof(FloatVertex) &&
              sizeof(ChunkTextures) == sizeof(PoolTextures));

glm::dvec3 from_point(const Point& point) {
  return {point[0], point[1], point[2]};
}

bool is_amount(double value) {
  return std::isfinite(value) && value >= 0;
}

size_t count_slots(const ChunkBuffers& pool) {
  const size_t slots =
      std::min(pool.vertices.size() / vertices_per_slot, pool.indices.size() / indices_per_slot);
  if (slots < fewest_slots) {
    fail_input("The pool has {} slots, each of {} vertices and {} indices. Give it at least {}.",
               slots, vertices_per_slot, indices_per_slot, fewest_slots);
  }
  if (!pool.textures.empty() && pool.textures.size() < slots) {
    fail_input("The pool has {} slots, and textures for {}. Give each one, or none.", slots,
               pool.textures.size());
  }
  return slots;
}

Camera checked_camera(const ChunkView& view) {
  if (!(glm::length(from_point(view.position)) < 1e15)) {
    fail_input("The view's position must be finite, and within 1e15 m of the origin.");
  }
  const glm::dvec3 back = -glm::normalize(from_point(view.forward));
  const glm::dvec3 across = glm::cross(glm::normalize(from_point(view.up)), back);
  if (!(glm::length(across) > 1e-9)) {
    fail_input("The view's forward and up must be finite, not 0, and not parallel.");
  }
  if (!(view.field_of_view > 0 && view.field_of_view < 180) || view.width < 1 || view.height < 1) {
    fail_input("The view needs a field_of_view between 0 and 180 degrees, and at least one pixel.");
  }
  const auto [pixel_error, texel_pixels, unseen_detail, morph_seconds] = view.detail;
  if (!std::ranges::all_of(std::array{pixel_error, texel_pixels, unseen_detail, morph_seconds},
                           is_amount) ||
      pixel_error == 0 || texel_pixels == 0) {
    fail_input("The view's detail must be finite and not negative, and its pixels above 0.");
  }
  const glm::dvec3 right = glm::normalize(across);
  return {from_point(view.position),
          glm::quat_cast(glm::dmat3(right, glm::cross(back, right), back)), view.field_of_view,
          view.width, view.height};
}

/// With no uploader, the pool is host memory.
class PoolStreamer final : public ChunkStreamer, ChunkStore {
 public:
  PoolStreamer(const Terrain& terrain, const ChunkBuffers& pool, const ChunkOptions& options,
               PoolUploader uploader)
      : terrain_(terrain.compiled()),
        tiling_(*terrain_),
        pool_(pool),
        meshes_(count_slots(pool)),
        uploader_(std::move(uploader)),
        maker_(make_chunk_maker(options.backend, *this)),
        streamer_(*maker_, meshes_.size()) {
    streamer_.set_terrain(terrain, {.tolerance = options.tolerance});
  }

  const ChunkFrame& update(const ChunkView& view, double seconds) override {
    if (!is_amount(seconds)) fail_input("{} seconds cannot have passed. Give 0 or more.", seconds);
    streamer_.update(camera_in_reach(view), view.detail, seconds);
    return report();
  }

  const ChunkFrame& finish(const ChunkView& view) override {
    streamer_.finish(camera_in_reach(view), view.detail);
    return report();
  }

 private:
  void upload(const FinishedChunk& chunk, const ChunkData& data) override {
    unpack_chunk(SerialTeam{}, data, receive(chunk));
  }

  [[nodiscard]] bool is_on_device() const override { return static_cast<bool>(uploader_); }

  void adopt(std::span<const FinishedChunk> made, const ChunkData* chunks,
             const gpu::Stream& maker) override {
    std::vector<UnpackTarget> targets;
    targets.reserve(made.size());
    for (const FinishedChunk& chunk : made) targets.push_back(receive(chunk));
    uploader_(targets, chunks, maker);
  }

  [[nodiscard]] Camera camera_in_reach(const ChunkView& view) const {
    const Camera camera = checked_camera(view);
    if (!terrain_->is_sphere()) {
      check_reach(*terrain_, std::max(std::abs(camera.position.x), std::abs(camera.position.z)),
                  tiling_.spacing(tiling_.deepest_level()));
    }
    return camera;
  }

  /// Notes what a slot is about to hold.
  UnpackTarget receive(const FinishedChunk& chunk) {
    const auto& [slot, summary] = chunk;
    const NodeKey key = streamer_.key_under_way(slot);
    const double quantum = tiling_.quantum(key.level);
    const double target_quantum = tiling_.quantum(std::max(key.level - 1, 0));
    // A whole number of either quantum, so that moving to it rounds nothing.
    const glm::dvec3 origin =
        glm::round(tiling_.point(key, chunk_centre, summary.lowest) / target_quantum) *
        target_quantum;
    const auto origin_in = [&](double unit) {
      return per_axis<3>([&](int axis) { return to_quanta(origin[axis], 1 / unit); });
    };
    const int vertices = summary.vertices + skirt_vertices;
    const int indices = 3 * (summary.triangles + skirt_triangles);

    filled_.push_back(slot);
    meshes_[slot] = {.slot = slot,
                     .face = key.face,
                     .level = key.level,
                     .column = key.column,
                     .row = key.row,
                     .origin = {origin.x, origin.y, origin.z},
                     .vertex_count = static_cast<uint32_t>(vertices),
                     .index_count = static_cast<uint32_t>(indices),
                     .surface_index_count = static_cast<uint32_t>(3 * summary.triangles),
                     .measured_error = summary.error};
    ChunkTextures* const textures = pool_.textures.empty() ? nullptr : pool_.textures.data() + slot;
    return {reinterpret_cast<FloatVertex*>(pool_.vertices.data() + slot * vertices_per_slot),
            pool_.indices.data() + slot * indices_per_slot,
            reinterpret_cast<PoolTextures*>(textures),
            vertices,
            indices,
            origin_in(quantum),
            origin_in(target_quantum),
            static_cast<float>(quantum),
            static_cast<float>(target_quantum)};
  }

  const ChunkFrame& report() {
    std::ranges::sort(filled_);
    filled_.erase(std::unique(filled_.begin(), filled_.end()), filled_.end());
    frame_.arrived.clear();
    for (const uint32_t slot : filled_) frame_.arrived.push_back(meshes_[slot]);
    filled_.clear();

    frame_.selected.clear();
    frame_.settled = streamer_.complete();
    if (streamer_.selector() == nullptr) return frame_;
    const Selection& selection = streamer_.selector()->selection();
    frame_.over_budget = selection.over_budget;
    for (const Leaf& leaf : selection.leaves) {
      const auto& [centre, radius] = leaf.node->bounds;
      frame_.selected.push_back({meshes_[leaf.node->slot],
                                 leaf.blends,
                                 {centre.x, centre.y, centre.z},
                                 radius,
                                 leaf.visible});
    }
    return frame_;
  }

  TerrainPtr terrain_;
  Tiling tiling_;
  ChunkBuffers pool_;
  std::vector<ChunkMesh> meshes_;  ///< By slot.
  std::vector<uint32_t> filled_;   ///< The slots written since the last frame.
  ChunkFrame frame_;
  PoolUploader uploader_;  ///< Before the maker, whose end waits for the uploader's last kernel.
  std::unique_ptr<ChunkMaker> maker_;
  Streamer streamer_;
};

std::unique_ptr<ChunkStreamer> make_pool_streamer(const Terrain& terrain, const ChunkBuffers& pool,
                                                  const ChunkOptions& options,
                                                  PoolUploader uploader) {
  if (!is_amount(options.tolerance)) {
    fail_input("The chunks' tolerance is {}, but must be finite and 0 or more.", options.tolerance);
  }
  return std::make_unique<PoolStreamer>(terrain, pool, options, std::move(uploader));
}

}  // namespace
}  // namespace craton::lod

namespace craton {

std::unique_ptr<ChunkStreamer> make_chunk_streamer(const Terrain& terrain, const ChunkBuffers& pool,
                                                   const ChunkOptions& options) {
  return lod::make_pool_streamer(terrain, pool, options, {});
}

std::unique_ptr<ChunkStreamer> make_cuda_chunk_streamer(const Terrain& terrain,
                                                        const ChunkBuffers& device_pool,
                                                        [[maybe_unused]] CUstream_st* stream,
                                                        const ChunkOptions& options) {
  if (options.backend.kind == BackendKind::cpu) {
    fail_input("The CPU cannot fill a pool in device memory. Use make_chunk_streamer.");
  }
  ChunkOptions on_gpu = options;
  on_gpu.backend.kind = BackendKind::cuda;
  on_gpu.backend = resolve(on_gpu.backend);  // Throws where there is no CUDA.
  lod::PoolUploader uploader;
  if constexpr (gpu::compiled_in) {
    uploader = lod::make_pool_uploader(on_gpu.backend.device, stream, device_pool);
  }
  return lod::make_pool_streamer(terrain, device_pool, on_gpu, std::move(uploader));
}

}  // namespace craton
