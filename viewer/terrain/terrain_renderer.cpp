#include "viewer/terrain/terrain_renderer.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "host/base/stopwatch.h"
#include "host/lod/view.h"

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

void TerrainRenderer::list_visible(const Camera& from) {
  const Stopwatch watch;
  camera_ = from;
  visible_.clear();
  const lod::Selector* selector = chunks_->streamer.selector();
  if (selector == nullptr) return;
  for (const lod::Leaf& leaf : selector->selection().leaves) {
    if (leaf.visible) visible_.push_back(&leaf);
  }
  std::ranges::sort(visible_, {}, [](const lod::Leaf* leaf) { return leaf->distance; });
  listing_seconds_ = watch.seconds();
}

void TerrainRenderer::draw_leaves(std::span<const lod::Leaf* const> leaves,
                                  const glm::dmat4& relative_to_clip, bool skirts) const {
  if (leaves.empty()) return;
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
  chunks_->drawer.draw(leaves, chunks_->streamer.selector()->tiling(), camera_.position,
                       relative_to_clip, skirts);
}

TerrainRenderer::TerrainRenderer(const BackendOptions& backend, const TerrainSettings& settings)
    : backend_(backend),
      settings_(settings),
      chunks_(std::make_unique<PooledChunks>(backend, settings.memory_bytes)) {}

void TerrainRenderer::set_terrain(const Terrain& terrain) {
  newest_ = terrain;
  chunks_->streamer.set_terrain(terrain, settings_.compaction);
}

void TerrainRenderer::set_settings(const TerrainSettings& settings) {
  const TerrainSettings earlier = settings_;
  const bool resized = settings.memory_bytes != earlier.memory_bytes;
  if (resized) {
    // The new pool is made before the old one is freed, so a failure changes nothing.
    chunks_ = std::make_unique<PooledChunks>(backend_, settings.memory_bytes);
    visible_.clear();
  }
  settings_ = settings;
  if (settings.mode != earlier.mode || settings.depth != earlier.depth) program_ = {};
  if (newest_ && (resized || settings.compaction != earlier.compaction)) {
    chunks_->streamer.set_terrain(*newest_, settings.compaction);
  }
}

void TerrainRenderer::update(const Camera& camera, double seconds) {
  visible_.clear();
  chunks_->streamer.update(camera, settings_.detail, seconds);
  list_visible(camera);
}

void TerrainRenderer::finish(const Camera& camera) {
  visible_.clear();
  chunks_->streamer.finish(camera, settings_.detail);
  list_visible(camera);
}

void TerrainRenderer::draw(const glm::vec3& to_sun) {
  const DrawMode mode = settings_.mode;
  constexpr float farthest = 0;
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
  glClearBufferfv(GL_COLOR, 0, background_of(mode).data());
  glClearBufferfv(GL_DEPTH, 0, &farthest);
  if (visible_.empty()) return;

  if (!program_) program_ = plain_program(settings_);
  const bool is_sphere = chunks_->streamer.terrain()->recipe().surface.shape == Shape::sphere;
  program_.use();
  program_.set("to_sun", to_sun);
  program_.set("from_centre", glm::vec4(camera_.position, is_sphere ? 1 : 0));
  program_.set("wires", false);
  draw_visible();
  if (mode != DrawMode::wireframe) return;

  Camera lifted = camera_;
  lifted.near_distance *= wire_lift;
  program_.set("wires", true);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  draw_leaves(visible_, lifted.relative_to_clip(), false);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void TerrainRenderer::draw_visible() {
  glEnable(GL_CULL_FACE);
  draw_leaves(visible_, camera_.relative_to_clip(), settings_.skirts);
}

void TerrainRenderer::draw_casters(const glm::dmat4& relative_to_clip) {
  const lod::Selector* selector = chunks_->streamer.selector();
  if (selector == nullptr) return;
  const lod::Frustum frustum(camera_.position, relative_to_clip);
  std::vector<const lod::Leaf*> casters;
  for (const lod::Leaf& leaf : selector->selection().leaves) {
    if (frustum.touches(leaf.node->bounds)) casters.push_back(&leaf);
  }
  glDisable(GL_CULL_FACE);
  draw_leaves(casters, relative_to_clip, false);
}

TerrainStatistics TerrainRenderer::statistics() const {
  const lod::Selector* selector = chunks_->streamer.selector();
  TerrainStatistics statistics{
      .visible_chunks = visible_.size(),
      .missing_chunks = chunks_->streamer.chunks_missing(),
      .chunks_made = chunks_->streamer.chunks_made(),
      .pool_bytes = chunks_->pool.bytes(),
      .over_budget = selector != nullptr && selector->selection().over_budget,
      .selection_seconds = chunks_->streamer.selection_seconds() + listing_seconds_};
  for (const lod::Leaf* leaf : visible_) {
    statistics.visible_triangles +=
        leaf->node->triangles + (settings_.skirts ? lod::skirt_triangles : 0);
    statistics.deepest_level = std::max(statistics.deepest_level, leaf->node->key.level);
  }
  return statistics;
}

}  // namespace craton
