// OpenGL memory for a fixed number of chunks: one vertex buffer, one index buffer, and an atlas
// each of normals, colours, material weights, heights, water and canopy.
#pragma once

#include <array>

#include "host/lod/chunk_maker.h"
#include "viewer/gl/objects.h"

namespace craton {

class ChunkPool final : public lod::ChunkStore {
 public:
  /// As many slots as fit. Throws an input Error if that is too few to show a terrain.
  explicit ChunkPool(size_t budget_bytes);

  [[nodiscard]] size_t slots() const { return slots_; }
  [[nodiscard]] size_t bytes() const;

  void upload(const lod::FinishedChunk& chunk, const lod::ChunkData& data) override;
  [[nodiscard]] lod::SharedBuffers shared_buffers() const override;
  void adopt_texels(uint32_t slot, size_t place) override;

  /// The slot's first texel in each atlas.
  [[nodiscard]] glm::ivec2 atlas_origin(uint32_t slot) const;
  [[nodiscard]] glm::ivec2 atlas_size() const;
  /// To their units of texture_units.glsl.
  void bind_atlases() const;

 private:
  /// `texels` is an address, or an offset into the bound unpack buffer.
  void fill_tile(uint32_t slot, uintptr_t texels) const;

  size_t slots_;
  int tiles_across_;
  gl::Buffer vertices_;
  gl::Buffer indices_;
  gl::Buffer staged_texels_;
  std::array<gl::Texture, 9> atlases_;
};

}  // namespace craton
