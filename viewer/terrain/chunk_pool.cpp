#include "viewer/terrain/chunk_pool.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/lod/streamer.h"
#include "viewer/gl/texture_units.h"

namespace craton {
namespace {

constexpr size_t slot_vertex_bytes = sizeof(lod::ChunkData::vertices);
constexpr size_t slot_index_bytes = sizeof(lod::ChunkData::indices);
constexpr size_t staging_bytes = lod::chunks_per_launch * sizeof(lod::ChunkTexels);
/// Drivers limit a buffer to 2 GiB. The atlases of that many slots fit any OpenGL 4.5.
constexpr size_t most_slots = 16384;

struct AtlasFormat {
  GLuint unit;
  GLenum stored;
  GLenum given;
  size_t offset;
  GLenum channels = GL_RGBA;
};

constexpr AtlasFormat more_splat_format(GLuint map) {
  return {gl::more_splat_unit + map, GL_RGBA4, GL_UNSIGNED_SHORT_4_4_4_4,
          offsetof(lod::ChunkTexels, more_splat) + map * sizeof(lod::ChunkTexels::more_splat[0])};
}

constexpr std::array<AtlasFormat, 9> atlas_formats{{
    {gl::normal_atlas_unit, GL_RGB10_A2, GL_UNSIGNED_INT_2_10_10_10_REV,
     offsetof(lod::ChunkTexels, normal)},
    {gl::color_atlas_unit, GL_SRGB8_ALPHA8, GL_UNSIGNED_BYTE, offsetof(lod::ChunkTexels, color)},
    {gl::splat_atlas_unit, GL_RGBA8, GL_UNSIGNED_BYTE, offsetof(lod::ChunkTexels, splat)},
    {gl::height_atlas_unit, GL_R32F, GL_FLOAT, offsetof(lod::ChunkTexels, height), GL_RED},
    {gl::water_atlas_unit, GL_R32F, GL_FLOAT, offsetof(lod::ChunkTexels, water), GL_RED},
    {gl::canopy_atlas_unit, GL_RGBA8, GL_UNSIGNED_BYTE, offsetof(lod::ChunkTexels, canopy)},
    more_splat_format(0),
    more_splat_format(1),
    more_splat_format(2),
}};

/// Whole rows of tiles, so that no part of an atlas is wasted.
constexpr int tiles_in(size_t slots) {
  return slots < 4096 ? 32 : 128;
}

size_t slots_within(size_t budget_bytes) {
  constexpr size_t least_bytes = staging_bytes + fewest_slots * sizeof(lod::ChunkData);
  // Scripts may give the least that release 0.1.0 took, when chunks held no water. It is rounded
  // up.
  constexpr size_t least_accepted = size_t{39} << 20U;
  if (budget_bytes < least_accepted) {
    fail_input("a memory budget of {} MiB is too small for the terrain's chunks: give {} or more",
               budget_bytes >> 20U, least_accepted >> 20U);
  }
  budget_bytes = std::max(budget_bytes, least_bytes);
  const size_t slots =
      std::min((budget_bytes - staging_bytes) / sizeof(lod::ChunkData), most_slots);
  return slots - slots % tiles_in(slots);
}

}  // namespace

ChunkPool::ChunkPool(size_t budget_bytes)
    : slots_(slots_within(budget_bytes)),
      tiles_across_(tiles_in(slots_)),
      vertices_(gl::make_buffer(slots_ * slot_vertex_bytes)),
      indices_(gl::make_buffer(slots_ * slot_index_bytes)),
      staged_texels_(gl::make_buffer(staging_bytes)) {
  for (size_t atlas = 0; atlas < atlases_.size(); ++atlas) {
    atlases_[atlas] = gl::make_texture(atlas_formats[atlas].stored, atlas_size());
  }
}

size_t ChunkPool::bytes() const {
  return slots_ * sizeof(lod::ChunkData) + staging_bytes;
}

void ChunkPool::upload(const lod::FinishedChunk& chunk, const lod::ChunkData& data) {
  const size_t vertices = chunk.summary.vertices + lod::skirt_vertices;
  const size_t triangles = chunk.summary.triangles + lod::skirt_triangles;
  glNamedBufferSubData(vertices_.id(), static_cast<GLintptr>(chunk.slot * slot_vertex_bytes),
                       static_cast<GLsizeiptr>(vertices * sizeof(lod::MorphVertex)), data.vertices);
  glNamedBufferSubData(indices_.id(), static_cast<GLintptr>(chunk.slot * slot_index_bytes),
                       static_cast<GLsizeiptr>(3 * triangles * sizeof(uint16_t)), data.indices);
  fill_tile(chunk.slot, reinterpret_cast<uintptr_t>(&data.texels));
}

lod::SharedBuffers ChunkPool::shared_buffers() const {
  return {vertices_.id(), indices_.id(), staged_texels_.id()};
}

void ChunkPool::adopt_texels(uint32_t slot, size_t place) {
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, staged_texels_.id());
  fill_tile(slot, place * sizeof(lod::ChunkTexels));
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

void ChunkPool::fill_tile(uint32_t slot, uintptr_t texels) const {
  const glm::ivec2 corner = atlas_origin(slot);
  for (size_t atlas = 0; atlas < atlases_.size(); ++atlas) {
    const AtlasFormat& format = atlas_formats[atlas];
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes an offset as a pointer.
    const auto* source = reinterpret_cast<const void*>(texels + format.offset);
    glTextureSubImage2D(atlases_[atlas].id(), 0, corner.x, corner.y, lod::chunk_side,
                        lod::chunk_side, format.channels, format.given, source);
  }
}

glm::ivec2 ChunkPool::atlas_origin(uint32_t slot) const {
  return glm::ivec2(slot % tiles_across_, slot / tiles_across_) * lod::chunk_side;
}

glm::ivec2 ChunkPool::atlas_size() const {
  return glm::ivec2(tiles_across_, slots_ / tiles_across_) * lod::chunk_side;
}

void ChunkPool::bind_atlases() const {
  for (size_t atlas = 0; atlas < atlases_.size(); ++atlas) {
    glBindTextureUnit(atlas_formats.at(atlas).unit, atlases_[atlas].id());
  }
}

}  // namespace craton
