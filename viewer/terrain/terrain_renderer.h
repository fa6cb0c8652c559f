// Keeps the chunks that a camera needs in OpenGL buffers, and draws them.
//
// Another look or pass needs only a fragment shader: link it with "terrain.vert", include
// "terrain_surface.glsl" for the surface attributes, and call `draw_visible` or `draw_casters`.
// The terrain takes uniform block binding 0 and the atlases' units of texture_units.glsl.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/lod/settings.h"
#include "host/lod/streamer.h"
#include "viewer/gl/program.h"
#include "viewer/terrain/chunk_drawer.h"

namespace craton {

enum class DrawMode { shaded, wireframe, normals, lod, coverage };

/// Either way nearer is greater: clear depth to 0 and test with GL_GREATER.
enum class DepthMode { reversed, logarithmic };

struct TerrainSettings {
  DetailSettings detail;
  CompactionSettings compaction;  ///< A change makes the chunks again, as a new terrain does.
  /// OpenGL memory for chunks. Detail drops to fit. A change empties the pool.
  size_t memory_bytes = size_t{768} << 20U;
  bool skirts = true;
  DrawMode mode = DrawMode::shaded;
  DepthMode depth = DepthMode::reversed;

  bool operator==(const TerrainSettings&) const = default;
};

struct TerrainStatistics {
  size_t visible_chunks = 0;
  size_t visible_triangles = 0;
  size_t missing_chunks = 0;  ///< Wanted, and not yet resident.
  size_t chunks_made = 0;     ///< Since the start.
  size_t pool_bytes = 0;
  int deepest_level = 0;
  bool over_budget = false;      ///< The memory budget is holding detail back.
  double selection_seconds = 0;  ///< Selection and bookkeeping in the last update.
};

/// The objects that depend on the memory budget, each declared after those that it uses.
struct PooledChunks {
  PooledChunks(const BackendOptions& backend, size_t memory_bytes)
      : pool(memory_bytes),
        drawer(pool),
        maker(lod::make_chunk_maker(backend, pool)),
        streamer(*maker, pool.slots()) {}

  ChunkPool pool;
  ChunkDrawer drawer;
  std::unique_ptr<lod::ChunkMaker> maker;
  lod::Streamer streamer;
};

/// Use it on one thread, with the same OpenGL 4.5 context current for its whole lifetime.
class TerrainRenderer {
 public:
  /// Throws Error if the backend or the memory is unavailable.
  explicit TerrainRenderer(const BackendOptions& backend, const TerrainSettings& settings = {});

  /// The old terrain is drawn until enough of the new one is ready. Cheap enough for every frame.
  void set_terrain(const Terrain& terrain);
  /// The terrain being drawn, or null while there is none. Valid until the next update.
  [[nodiscard]] const Terrain* shown_terrain() const { return chunks_->streamer.terrain(); }

  void set_settings(const TerrainSettings& settings);
  [[nodiscard]] const TerrainSettings& settings() const { return settings_; }

  /// Collects finished chunks, selects for `camera`, requests the missing ones, and advances the
  /// morphs by `seconds`. Never blocks. Throws Error if the backend failed.
  void update(const Camera& camera, double seconds);
  /// Whether the last update showed the newest terrain, with no chunk missing or morphing.
  [[nodiscard]] bool complete() const { return chunks_->streamer.complete(); }
  /// Updates and waits until complete, for a screenshot.
  void finish(const Camera& camera);

  /// Clears the bound framebuffer, which should have a 32-bit float depth buffer, and draws the
  /// last update's view in the settings' mode. It writes sRGB values, so GL_FRAMEBUFFER_SRGB should
  /// be off. `to_sun` is a unit vector in world axes.
  void draw(const glm::vec3& to_sun);

  /// Draws the last update's view with the program in use, in one call. It sets the clip range,
  /// the depth test and back-face culling, and leaves the viewport and the clearing to the caller.
  void draw_visible();
  /// Likewise for every chunk inside the side planes of another view, seen by the camera or not.
  /// The matrix maps metres from the camera to clip space. Faces are not culled, skirts are left
  /// out, and nearer is again greater.
  void draw_casters(const glm::dmat4& relative_to_clip);

  [[nodiscard]] TerrainStatistics statistics() const;
  /// The backend, and how its chunks reach OpenGL: if interop failed, this says why.
  [[nodiscard]] std::string backend_description() const { return chunks_->maker->description(); }

 private:
  void list_visible(const Camera& from);
  void draw_leaves(std::span<const lod::Leaf* const> leaves, const glm::dmat4& relative_to_clip,
                   bool skirts) const;

  BackendOptions backend_;
  TerrainSettings settings_;
  std::unique_ptr<PooledChunks> chunks_;
  std::optional<Terrain> newest_;
  gl::Program program_;  ///< Made when it is first needed.
  Camera camera_;
  std::vector<const lod::Leaf*> visible_;  ///< Nearest first, so that hidden pixels are not shaded.
  double listing_seconds_ = 0;
};

}  // namespace craton
