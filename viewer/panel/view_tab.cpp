// How the terrain is shown: the camera, the sun, the mode and the compaction.
#include <fmt/core.h>

#include "host/cli/shell/console.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

void edit_camera_and_sun(Session& session) {
  Scene& scene = session.scene;
  CameraMode mode = scene.navigator().mode();
  if (choice_row("camera", mode, {"orbit", "fly", "walk"})) scene.navigator().set_mode(mode);

  const CameraAndSun camera_and_sun = scene.camera_and_sun();
  auto azimuth = static_cast<float>(camera_and_sun.sun.azimuth);
  auto elevation = static_cast<float>(camera_and_sun.sun.elevation);
  // Straight overhead the azimuth would be lost, and 360 would jump to 0.
  const bool turned = slider_row("sun azimuth", azimuth, 0, 359, "%.0f°", "Clockwise from north.");
  const bool raised = slider_row("sun elevation", elevation, -30, 89.9F, "%.1f°",
                                 "Above the level, where the camera is.");
  if (turned || raised) scene.set_sun({azimuth, elevation});

  const float half = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  if (ImGui::Button("Go to the start", {half, 0})) scene.open(scene.world().opening());
  if (scene.world().block) return;
  ImGui::SameLine();
  if (ImGui::Button("Start here", {half, 0})) {
    Recipe draft = session.document.recipe();
    store_opening(camera_and_sun, scene.world().ground, draft.view);
    session.document.edit(draft);
  }
  tooltip("Puts this camera and sun into the recipe's [view].");
}

void edit_picture(SceneSettings& settings) {
  TerrainSettings& terrain = settings.terrain;
  choice_row("mode", terrain.mode, mode_names);
  Quality quality = settings.quality;
  if (choice_row("quality", quality, quality_names)) settings.choose_quality(quality);
  slider_row("mesh error", terrain.detail.pixel_error, 0.5F, 16, "%.1f pixels",
             "A chunk splits when its error spans more than this.");
  slider_row("shading cell", terrain.detail.texel_pixels, 1, 16, "%.1f pixels",
             "A chunk splits when its samples lie further apart than this.");
  choice_row("depth", terrain.depth, depth_names);
  check_row("skirts", terrain.skirts, "Walls under each chunk's border, behind any crack.");
}

void edit_compaction(TerrainSettings& terrain) {
  using Criterion = CompactionSettings::Criterion;
  CompactionSettings& compaction = terrain.compaction;
  choice_row("by", compaction.criterion, {"none", "tolerance", "angle"});
  if (compaction.criterion == Criterion::tolerance) {
    slider_row("tolerance", compaction.tolerance, 0, 2, "%.2f spacings",
               "How far a mesh may stray from its samples, as a share of their spacing.");
  } else if (compaction.criterion == Criterion::angle) {
    slider_row("flat angle", compaction.flat_angle, 0, 60, "%.1f°",
               "A sample stays if its opposite triangles differ by more than this.");
    auto spacing = static_cast<float>(compaction.core_spacing);
    slider_row("core spacing", spacing, 1, 64, "%.0f samples",
               "Samples on a grid of this spacing always stay.");
    compaction.core_spacing = static_cast<int>(spacing);
  }
  bool is_wireframe = terrain.mode == DrawMode::wireframe;
  check_row("wireframe", is_wireframe);
  if (is_wireframe != (terrain.mode == DrawMode::wireframe)) {
    terrain.mode = is_wireframe ? DrawMode::wireframe : DrawMode::shaded;
  }
}

void edit_volume(Session& session, ClipPlane& cut) {
  bool is_shown = session.volume.has_value();
  check_row("voxels", is_shown, "Shows a box of voxels in place of the surface.");
  if (is_shown != session.volume.has_value()) session.switch_volume();
  const VoxelBox* block = session.scene.world().block.get();
  if (block == nullptr) return;
  choice_row("cut across", cut.axis, {"x", "y", "z"});
  slider_row("cut at", cut.share, 0, 1, "%.3f", "The share of the box that is left.");
  for (size_t index = 1; index < block->materials.size(); ++index) {
    const auto& [name, color] = block->materials[index];
    const IdScope scope(index);
    ImGui::ColorButton("##swatch", ImColor(color[0], color[1], color[2]));
    ImGui::SameLine();
    text(fmt::format("{}  {}", name, cli::count_text(block->counts[index])));
  }
}

}  // namespace

void draw_view_tab(Session& session) {
  heading("Camera and sun");
  edit_camera_and_sun(session);
  SceneSettings settings = session.scene.settings();
  if (!session.scene.world().block) {
    heading("Picture");
    edit_picture(settings);
    check_row("animate", session.animates, "Whether the waves and the clouds move.");
    heading("Compaction");
    edit_compaction(settings.terrain);
  }
  heading("Volume");
  edit_volume(session, settings.cut);
  session.attempt([&] { session.scene.set_settings(settings); });
  heading("Backend");
  wrapped_text(session.scene.terrain().backend_description(), dim_color());
}

}  // namespace craton::viewer
