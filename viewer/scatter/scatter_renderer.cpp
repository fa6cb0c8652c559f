#include "viewer/scatter/scatter_renderer.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/compile/scatter.h"

namespace craton::viewer {
namespace {

/// Instances start to thin out at this share of their reach.
constexpr double thinning_start = 0.35;
/// In spacings. These bound the number of instances.
constexpr double longest_canopy_reach = 1000;
constexpr double longest_low_reach = 160;
constexpr double longest_mesh_reach = 60;

}  // namespace

ScatterRenderer::ScatterRenderer(TerrainPtr terrain, const ScatterDetail& detail,
                                 std::string_view depth_define, int rock_material)
    : streamer_(std::move(terrain)),
      detail_(detail),
      warnings_(streamer_.warnings()),
      visible_{gl::Program({"model.vert", "model.frag"}, depth_define),
               gl::Program({"impostor.vert", "impostor.frag"}, depth_define)},
      casters_{gl::Program({"model.vert", "model.frag"}, "#define CASTS_SHADOW"),
               gl::Program({"impostor.vert", "impostor.frag"}, "#define CASTS_SHADOW")},
      impostor_array_(make_instance_array(false)) {
  const gl::Program baker({"model.vert", "model.frag"}, "#define BAKES_IMPOSTOR");
  const CompiledTerrain& compiled = streamer_.terrain();
  for (const ScatterStreamer::Kind& streamed : streamer_.kinds()) {
    const ScatterKind& kind = compiled.scatter[streamed.index];
    const std::filesystem::path& source = compiled.recipe.scatter[kind.entry].model;
    std::vector<DrawnMesh> meshes;
    for (int level = 0; level < (kind.file_model ? 1 : model_details); ++level) {
      Model model = *model_of(compiled, kind, level);
      try {
        meshes.emplace_back(model);
      } catch (const Error& error) {
        warnings_.push_back(fmt::format("{}: {}", source.string(), error.marked()));
        model.images.clear();
        for (ModelPart& part : model.parts) part.image = -1;
        meshes.emplace_back(model);
      }
    }
    Impostor impostor(*model_of(compiled, kind, 1), meshes[meshes.size() / 2], baker,
                      detail.impostor_texels);
    looks_.push_back(
        {std::move(meshes), std::move(impostor), kind.file_model ? -1 : rock_material});
  }
}

double ScatterRenderer::distance_for(size_t kind, double pixels) {
  const ScatterKind& source = terrain().scatter[streamer_.kinds()[kind].index];
  const double scale = terrain().recipe.scatter[source.entry].scale;
  return std::max(source.height, source.radius / 1.5) / scale * camera_.focal_pixels() / pixels;
}

void ScatterRenderer::update(const Camera& camera, const Ground& ground, bool waits) {
  camera_ = camera;
  ground_ = ground;
  std::vector<ScatterStreamer::Kind>& kinds = streamer_.kinds();
  const auto is_tall = [&](size_t i) {
    return terrain().scatter[kinds[i].index].height >= least_canopy_height;
  };
  // All that make the canopy share one reach, as they share its colour.
  double wanted = 1;
  double longest = HUGE_VAL;
  for (size_t i = 0; i < kinds.size(); ++i) {
    const double scale = terrain().recipe.scatter[terrain().scatter[kinds[i].index].entry].scale;
    kinds[i].reach = distance_for(i, detail_.impostor) * scale;
    if (is_tall(i)) {
      wanted = std::max(wanted, kinds[i].reach);
      longest = std::min(longest, longest_canopy_reach * kinds[i].grid.spacing());
    }
    kinds[i].reach = std::min(kinds[i].reach, longest_low_reach * kinds[i].grid.spacing());
  }
  canopy_reach_ = std::min(wanted, longest);
  for (size_t i = 0; i < kinds.size(); ++i) {
    if (is_tall(i)) kinds[i].reach = canopy_reach_;
  }
  waits ? streamer_.finish(camera, ground) : streamer_.update(camera, ground);
}

glm::vec2 ScatterRenderer::canopy_reaches() const {
  return {thinning_start * canopy_reach_, canopy_reach_};
}

double ScatterRenderer::shelter() {
  const glm::dvec3 up = ground_.up(camera_.position);
  double crowns = 0;
  for (const ScatterStreamer::Kind& kind : streamer_.kinds()) {
    const double height = terrain().scatter[kind.index].height;
    if (height < least_canopy_height) continue;
    const double reach = 2 * height;
    const double each =
        terrain().view().table<ScatterProgram>(terrain().program.scatters)[kind.index].crown_cover *
        std::pow(kind.grid.spacing() / reach, 2);
    for (const auto& [cell, patch] : kind.patches) {
      const glm::dvec3 anchor = patch.bounds.centre - camera_.position;
      if (glm::length(anchor) > patch.bounds.radius + reach) continue;
      for (const DrawnInstance& instance : patch.instances) {
        const glm::dvec3 foot = anchor + glm::dvec3(instance.offset);
        const double below_crown = glm::clamp(2 + 2 * glm::dot(foot, up) / height, 0.0, 1.0);
        crowns += each * below_crown * std::max(1 - glm::dot(foot, foot) / (reach * reach), 0.0);
      }
    }
  }
  return crowns * crowns / (0.6 + crowns * crowns);
}

void ScatterRenderer::draw_visible() {
  draw(visible_, camera_.relative_to_clip(), {}, 0);
}

void ScatterRenderer::draw_casters(const glm::dmat4& relative_to_clip, glm::dvec3 to_sun,
                                   double texel) {
  draw(casters_, relative_to_clip, to_sun, texel);
}

void ScatterRenderer::draw(const Pass& pass, const glm::dmat4& relative_to_clip, glm::dvec3 to_sun,
                           double texel) {
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
  glDisable(GL_CULL_FACE);
  for (const gl::Program* program : {&pass.meshes, &pass.impostors}) {
    program->set("relative_to_clip", glm::mat4(relative_to_clip));
    program->set("camera_up", glm::vec3(ground_.up(camera_.position)));
    program->set("camera_height", ground_.elevation(camera_.position));
    program->set("planet_radius", ground_.radius);
  }
  pass.impostors.set("to_viewer", glm::vec4(to_sun, texel > 0 ? 1 : 0));
  const lod::Frustum frustum(camera_.position, relative_to_clip);
  for (size_t index = 0; index < looks_.size(); ++index) {
    ScatterStreamer::Kind& kind = streamer_.kinds()[index];
    // Grass casts no shadow, nor does what is too small for the map.
    if (texel > 0 && terrain().scatter[kind.index].radius <
                         std::max(2 * texel, kind.ground_share > 0.5F ? 2.0 : 0.0))
      continue;
    const double scale = terrain().recipe.scatter[terrain().scatter[kind.index].entry].scale;
    const double mesh_reach = std::min(distance_for(index, detail_.mesh),
                                       longest_mesh_reach * kind.grid.spacing() / scale);
    pass.meshes.set("model_material", looks_[index].material);
    draw_meshes(pass.meshes, index, frustum, mesh_reach, texel);

    pass.impostors.use();
    pass.impostors.set("model_material", looks_[index].material);
    pass.impostors.set("reaches", glm::vec3(mesh_reach, thinning_start * kind.reach, kind.reach));
    looks_[index].impostor.attach(pass.impostors);
    glBindVertexArray(impostor_array_.id());
    std::vector<std::pair<double, DrawnPatch*>> shown;
    for (auto& [cell, patch] : kind.patches) {
      const double distance =
          glm::distance(patch.bounds.centre, camera_.position) - patch.bounds.radius;
      if (!patch.instances.empty() && distance < kind.reach && frustum.touches(patch.bounds))
        shown.emplace_back(distance, &patch);
    }
    std::ranges::sort(shown, {}, [](const auto& entry) { return entry.first; });
    for (const auto& [distance, patch] : shown) {
      const std::span instances(patch->instances);
      if (!patch->buffer)
        patch->buffer = gl::make_buffer(instances.size_bytes(), instances.data(), 0);
      // They are in falling order of chance, so those that have thinned out come last.
      const double gone = 255 * (distance / kind.reach - thinning_start) / (1 - thinning_start);
      const auto end = std::ranges::partition_point(
          instances, [&](const DrawnInstance& one) { return one.tint_and_chance.a >= gone; });
      pass.impostors.set("anchor", glm::vec3(patch->bounds.centre - camera_.position));
      glVertexArrayVertexBuffer(impostor_array_.id(), instance_binding, patch->buffer.id(), 0,
                                sizeof(DrawnInstance));
      glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(end - instances.begin()));
    }
  }
}

void ScatterRenderer::draw_meshes(const gl::Program& program, size_t kind,
                                  const lod::Frustum& frustum, double reach, double texel) {
  const ScatterKind& source = terrain().scatter[streamer_.kinds()[kind].index];
  const double largest = 2 * terrain().recipe.scatter[source.entry].scale;
  const double finest_share = detail_.mesh / detail_.finest_mesh;
  std::array<std::vector<DrawnInstance>, model_details> lists;
  for (const auto& [cell, patch] : streamer_.kinds()[kind].patches) {
    const glm::dvec3 anchor = patch.bounds.centre - camera_.position;
    if (glm::length(anchor) - patch.bounds.radius > 1.3 * largest * reach) continue;
    for (DrawnInstance instance : patch.instances) {
      const glm::dvec3 place = anchor + glm::dvec3(instance.offset);
      // As in shaders/impostor.vert.
      const double share = glm::length(place) / (reach * instance.scale *
                                                 (0.7 + 0.6 * instance.tint_and_chance.a / 255));
      if (share >= 1 || !frustum.touches({camera_.position + place, 1.1 * source.radius})) continue;
      instance.offset = place;
      lists.at(texel > 0 ? (source.radius > 100 * texel ? 1 : 0) : (share < finest_share ? 2 : 1))
          .push_back(instance);
    }
  }
  program.use();
  const std::vector<DrawnMesh>& meshes = looks_[kind].meshes;
  for (size_t level = lists.size(); level-- > 0;) {
    std::vector<DrawnInstance>& list = lists.at(level);
    if (list.empty()) continue;
    std::ranges::sort(list, {}, [](const DrawnInstance& instance) {
      return glm::dot(instance.offset, instance.offset);
    });
    const gl::Buffer buffer = gl::make_buffer(std::span(list).size_bytes(), list.data(), 0);
    meshes[std::min(level, meshes.size() - 1)].draw(program, buffer.id(), list.size());
  }
}

}  // namespace craton::viewer
