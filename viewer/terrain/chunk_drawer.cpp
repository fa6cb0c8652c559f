#include "viewer/terrain/chunk_drawer.h"

#include <glm/common.hpp>

namespace craton {
namespace {

/// The uniform block of "terrain.vert".
struct TerrainViewBlock {
  glm::mat4 relative_to_clip;
  glm::vec4 texel_size;
};

template <class T>
void refill(const gl::Buffer& buffer, std::span<const T> values) {
  // Orphans the buffer, so that the driver need not wait for the last pass.
  glInvalidateBufferData(buffer.id());
  glNamedBufferSubData(buffer.id(), 0, static_cast<GLsizeiptr>(values.size_bytes()), values.data());
}

}  // namespace

ChunkDrawer::ChunkDrawer(const ChunkPool& pool)
    : pool_(pool),
      view_buffer_(gl::make_buffer(sizeof(TerrainViewBlock))),
      instance_buffer_(gl::make_buffer(pool.slots() * sizeof(Instance))),
      command_buffer_(gl::make_buffer(pool.slots() * sizeof(Command))),
      vertex_array_(gl::make_vertex_array()) {
  const GLuint array = vertex_array_.id();
  constexpr GLuint per_vertex = 0;
  constexpr GLuint per_chunk = 1;
  glVertexArrayElementBuffer(array, pool.shared_buffers().indices);
  glVertexArrayVertexBuffer(array, per_vertex, pool.shared_buffers().vertices, 0,
                            sizeof(lod::MorphVertex));
  glVertexArrayVertexBuffer(array, per_chunk, instance_buffer_.id(), 0, sizeof(Instance));
  glVertexArrayBindingDivisor(array, per_chunk, 1);

  GLuint location = 0;
  const auto attribute = [&](GLuint binding, GLint size, GLenum type, GLuint offset) {
    if (type == GL_FLOAT) {
      glVertexArrayAttribFormat(array, location, size, type, GL_FALSE, offset);
    } else {
      glVertexArrayAttribIFormat(array, location, size, type, offset);
    }
    glVertexArrayAttribBinding(array, location, binding);
    glEnableVertexArrayAttrib(array, location++);
  };
  attribute(per_vertex, 3, GL_UNSIGNED_INT, offsetof(lod::MorphVertex, position));
  attribute(per_vertex, 3, GL_UNSIGNED_INT, offsetof(lod::MorphVertex, target));
  attribute(per_vertex, 4, GL_UNSIGNED_BYTE, offsetof(lod::MorphVertex, coord));
  for (const GLuint start : {offsetof(Instance, own), offsetof(Instance, parent)}) {
    attribute(per_chunk, 4, GL_UNSIGNED_INT, start + offsetof(Frame, quanta));
    attribute(per_chunk, 4, GL_FLOAT, start + offsetof(Frame, remainder));
  }
  attribute(per_chunk, 4, GL_FLOAT, offsetof(Instance, blends));
  attribute(per_chunk, 4, GL_FLOAT, offsetof(Instance, atlas_origins));
}

// Every chunk of a level gets the same frame, so shared vertices round alike and leave no crack.
// The exception is a chunk so far away that the difference of quanta would wrap.
ChunkDrawer::Frame ChunkDrawer::frame(const lod::Node& node, const lod::Tiling& tiling,
                                      const glm::dvec3& eye) {
  const double quantum = tiling.quantum(node.key.level);
  const double reach = 0x1p30 * quantum;
  const glm::dvec3 anchor = glm::clamp(eye, node.bounds.centre - reach, node.bounds.centre + reach);
  const glm::dvec3 quanta = glm::floor(anchor / quantum);
  return {glm::uvec4(glm::vec<3, int64_t>(quanta), node.key.level),
          glm::vec4(eye - quanta * quantum, quantum)};
}

ChunkDrawer::Instance ChunkDrawer::instance(const lod::Leaf& leaf, const lod::Tiling& tiling,
                                            const glm::dvec3& eye) const {
  const lod::Node& node = *leaf.node;
  const lod::Node& parent = node.parent != nullptr ? *node.parent : node;
  const int quarter = node.key.quarter();
  const glm::ivec2 quarter_corner = glm::ivec2(quarter % 2, quarter / 2) * (lod::chunk_cells / 2);
  return {frame(node, tiling, eye),
          frame(parent, tiling, eye),
          {leaf.blends[0], leaf.blends[1], leaf.blends[2], leaf.blends[3]},
          {pool_.atlas_origin(node.slot), pool_.atlas_origin(parent.slot) + quarter_corner}};
}

void ChunkDrawer::draw(std::span<const lod::Leaf* const> leaves, const lod::Tiling& tiling,
                       const glm::dvec3& eye, const glm::dmat4& relative_to_clip, bool skirts) {
  if (leaves.empty()) return;
  instances_.clear();
  commands_.clear();
  for (const lod::Leaf* leaf : leaves) {
    const lod::Node& node = *leaf->node;
    const GLuint triangles = node.triangles + (skirts ? lod::skirt_triangles : 0);
    commands_.push_back({.count = 3 * triangles,
                         .instance_count = 1,
                         .first_index = node.slot * lod::most_indices,
                         .base_vertex = static_cast<GLint>(node.slot * lod::most_vertices),
                         .base_instance = static_cast<GLuint>(instances_.size())});
    instances_.push_back(instance(*leaf, tiling, eye));
  }
  const TerrainViewBlock view{relative_to_clip, {1.0F / glm::vec2(pool_.atlas_size()), 0, 0}};
  refill<TerrainViewBlock>(view_buffer_, {&view, 1});
  refill<Instance>(instance_buffer_, instances_);
  refill<Command>(command_buffer_, commands_);

  pool_.bind_atlases();
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, view_buffer_.id());
  glBindVertexArray(vertex_array_.id());
  glBindBuffer(GL_DRAW_INDIRECT_BUFFER, command_buffer_.id());
  glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, nullptr,
                              static_cast<GLsizei>(commands_.size()), 0);
}

}  // namespace craton
