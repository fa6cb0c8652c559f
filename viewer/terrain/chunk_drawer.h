// Draws any list of leaves out of the pool with one multi-draw-indirect call.
#pragma once

#include <span>
#include <vector>

#include "host/lod/selector.h"
#include "viewer/terrain/chunk_pool.h"

namespace craton {

class ChunkDrawer {
 public:
  /// The pool outlives the drawer.
  explicit ChunkDrawer(const ChunkPool& pool);

  /// Draws them in order with the bound program. The matrix maps metres from `eye` to clip space.
  void draw(std::span<const lod::Leaf* const> leaves, const lod::Tiling& tiling,
            const glm::dvec3& eye, const glm::dmat4& relative_to_clip, bool skirts);

 private:
  /// The eye in the quanta of one level, as "terrain.vert" reads it.
  struct Frame {
    glm::uvec4 quanta;    ///< w is the level.
    glm::vec4 remainder;  ///< Metres from those quanta to the eye. w is the quantum.
  };
  /// One chunk's attributes. OpenGL 4.5 has no gl_DrawID, so each draw is its own instance.
  struct Instance {
    Frame own;
    Frame parent;
    glm::vec4 blends;
    glm::vec4 atlas_origins;  ///< Its first texel, then that of its quarter of the parent.
  };
  /// OpenGL's DrawElementsIndirectCommand.
  struct Command {
    GLuint count;
    GLuint instance_count;
    GLuint first_index;
    GLint base_vertex;
    GLuint base_instance;
  };

  static Frame frame(const lod::Node& node, const lod::Tiling& tiling, const glm::dvec3& eye);
  [[nodiscard]] Instance instance(const lod::Leaf& leaf, const lod::Tiling& tiling,
                                  const glm::dvec3& eye) const;

  const ChunkPool& pool_;
  gl::Buffer view_buffer_;
  gl::Buffer instance_buffer_;
  gl::Buffer command_buffer_;
  gl::VertexArray vertex_array_;
  std::vector<Instance> instances_;
  std::vector<Command> commands_;
};

}  // namespace craton
