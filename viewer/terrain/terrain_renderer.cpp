#include "viewer/terrain/terrain_renderer.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <optional>

#include <fmt/core.h>

#include "host/lod/streamer.h"
#include "host/lod/view.h"
#include "viewer/gl/program.h"
#include "viewer/terrain/chunk_drawer.h"

namespace craton {
namespace {

/// How much nearer a wireframe's lines are drawn than the faces that hide those behind.
constexpr double wire_lift = 1.005;

gl::Program plain_program(const TerrainSettings& settings) {
  const bool logarithmic = settings.depth == DepthMode::logarithmic;
  return gl::Program({"terrain.vert", "terrain_plain.frag"},
                     fmt::format("#define MODE {}\n{}", static_cast<int>(settings.mode),
                                 logarithmic ? "#define LOGARITHMIC_DEPTH\n" : ""));
}

std::array<float, 4> background_of(DrawMode mode) {
  if (mode == DrawMode::coverage) return {1, 0, 1, 1};
  return {0.02F, 0.03F, 0.05F, 1};
}

}  // namespace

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

struct TerrainRenderer::State {
  BackendOptions backend;
  TerrainSettings settings;
  std::unique_ptr<PooledChunks> chunks;
  std::optional<Terrain> newest;
  gl::Program program;  ///< Made when it is first needed.
  Camera camera;
  std::vector<const lod::Leaf*> visible;  ///< Nearest first, so that hidden pixels are not shaded.
  std::chrono::duration<double> listing_time{};

  void list_visible(const Camera& from) {
    const auto start = std::chrono::steady_clock::now();
    camera = from;
    const lod::Selector* selector = chunks->streamer.selector();
    if (selector == nullptr) return;
    for (const lod::Leaf& leaf : selector->selection().leaves) {
      if (leaf.visible) visible.push_back(&leaf);
    }
    std::ranges::sort(visible, {}, [](const lod::Leaf* leaf) { return leaf->distance; });
    listing_time = std::chrono::steady_clock::now() - start;
  }

  void draw(std::span<const lod::Leaf* const> leaves, const glm::dmat4& relative_to_clip,
            bool skirts) const {
    if (leaves.empty()) return;
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_GREATER);
    chunks->drawer.draw(leaves, chunks->streamer.selector()->tiling(), camera.position,
                        relative_to_clip, skirts);
  }
};

TerrainRenderer::TerrainRenderer(const BackendOptions& backend, const TerrainSettings& settings)
    : state_(std::make_unique<State>(State{
          backend, settings, std::make_unique<PooledChunks>(backend, settings.memory_bytes)})) {}

TerrainRenderer::~TerrainRenderer() = default;

void TerrainRenderer::set_terrain(const Terrain& terrain) {
  state_->newest = terrain;
  state_->chunks->streamer.set_terrain(terrain, state_->settings.compaction);
}

const Terrain* TerrainRenderer::shown_terrain() const {
  return state_->chunks->streamer.terrain();
}

void TerrainRenderer::set_settings(const TerrainSettings& settings) {
  const TerrainSettings earlier = state_->settings;
  const bool resized = settings.memory_bytes != earlier.memory_bytes;
  if (resized) {
    // The new pool is made before the old one is freed, so a failure changes nothing.
    state_->chunks = std::make_unique<PooledChunks>(state_->backend, settings.memory_bytes);
    state_->visible.clear();
  }
  state_->settings = settings;
  if (settings.mode != earlier.mode || settings.depth != earlier.depth) state_->program = {};
  if (state_->newest && (resized || settings.compaction != earlier.compaction)) {
    state_->chunks->streamer.set_terrain(*state_->newest, settings.compaction);
  }
}

const TerrainSettings& TerrainRenderer::settings() const {
  return state_->settings;
}

void TerrainRenderer::update(const Camera& camera, double seconds) {
  state_->visible.clear();
  state_->chunks->streamer.update(camera, state_->settings.detail, seconds);
  state_->list_visible(camera);
}

bool TerrainRenderer::complete() const {
  return state_->chunks->streamer.complete();
}

void TerrainRenderer::finish(const Camera& camera) {
  state_->visible.clear();
  state_->chunks->streamer.finish(camera, state_->settings.detail);
  state_->list_visible(camera);
}

void TerrainRenderer::draw(const glm::vec3& to_sun) {
  const DrawMode mode = state_->settings.mode;
  constexpr float farthest = 0;
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
  glClearBufferfv(GL_COLOR, 0, background_of(mode).data());
  glClearBufferfv(GL_DEPTH, 0, &farthest);
  if (state_->visible.empty()) return;

  if (!state_->program) state_->program = plain_program(state_->settings);
  const gl::Program& program = state_->program;
  const bool is_sphere = shown_terrain()->recipe().surface.shape == Shape::sphere;
  program.use();
  program.set("to_sun", to_sun);
  program.set("from_centre", glm::vec4(state_->camera.position, is_sphere ? 1 : 0));
  program.set("wires", false);
  draw_visible();
  if (mode != DrawMode::wireframe) return;

  Camera lifted = state_->camera;
  lifted.near_distance *= wire_lift;
  program.set("wires", true);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  state_->draw(state_->visible, lifted.relative_to_clip(), false);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void TerrainRenderer::draw_visible() {
  glEnable(GL_CULL_FACE);
  state_->draw(state_->visible, state_->camera.relative_to_clip(), state_->settings.skirts);
}

void TerrainRenderer::draw_casters(const glm::dmat4& relative_to_clip) {
  const lod::Selector* selector = state_->chunks->streamer.selector();
  if (selector == nullptr) return;
  const lod::Frustum frustum(state_->camera.position, relative_to_clip);
  std::vector<const lod::Leaf*> casters;
  for (const lod::Leaf& leaf : selector->selection().leaves) {
    if (frustum.touches(leaf.node->bounds)) casters.push_back(&leaf);
  }
  glDisable(GL_CULL_FACE);
  state_->draw(casters, relative_to_clip, false);
}

TerrainStatistics TerrainRenderer::statistics() const {
  const PooledChunks& chunks = *state_->chunks;
  const lod::Selector* selector = chunks.streamer.selector();
  TerrainStatistics statistics{
      .visible_chunks = state_->visible.size(),
      .missing_chunks = chunks.streamer.chunks_missing(),
      .chunks_made = chunks.streamer.chunks_made(),
      .pool_bytes = chunks.pool.bytes(),
      .over_budget = selector != nullptr && selector->selection().over_budget,
      .selection_seconds = chunks.streamer.selection_seconds() + state_->listing_time.count()};
  for (const lod::Leaf* leaf : state_->visible) {
    statistics.visible_triangles +=
        leaf->node->summary.triangles + (state_->settings.skirts ? lod::skirt_triangles : 0);
    statistics.deepest_level = std::max(statistics.deepest_level, leaf->node->key.level);
  }
  return statistics;
}

std::string TerrainRenderer::backend_description() const {
  return state_->chunks->maker->description();
}

}  // namespace craton
