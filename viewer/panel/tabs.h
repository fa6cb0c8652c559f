// The parts of the panel. Each draws its widgets for one frame, and acts on them.
#pragma once

#include "host/recipe/field.h"
#include "viewer/panel/session.h"

namespace craton::viewer {

/// What the export tab remembers between frames.
struct ExportForm {
  std::string name;   ///< Without the ending. Empty takes the recipe's.
  size_t format = 0;  ///< Among the formats that can be written.
  double voxel_size = 1;
  int resolution = 1025;
  bool compacts = true;
  float max_error = 1;
  bool textures = false;
  bool solid = false;
  Map map = Map::height;
  bool cuts_area = false;
  Area area;
};

/// Draws all of the parts below. Call it once a frame, between ImGui's NewFrame and Render. Returns
/// how much of the window's left side it covers, in ImGui's units.
float draw_panel(Session& session, ExportForm& export_form);

void draw_recipe_tab(Session& session);
void draw_sculpt_tab(Session& session);
/// Edits the sculpt that its tab shows, over the picture to the right of `left`.
void sculpt_with_pointer(Session& session, float left);
void draw_view_tab(Session& session);
void draw_export_tab(Session& session, ExportForm& form);

/// Errors, conflicts, figures and keys, over the picture to the right of `left`.
void draw_overlays(Session& session, float left);
/// Draws the session's prompt, if it has one.
void draw_dialog(Session& session);

/// Such as "120 chunks, 300,000 triangles".
std::string contents_text(const Scene& scene);

/// Draws a row for a key that holds no table. `options` are the names that a text key may refer to.
void edit_value(const Field& field, std::span<const std::string> options);

}  // namespace craton::viewer
