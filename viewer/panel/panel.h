// All of the viewer's Dear ImGui widgets.
#pragma once

#include "viewer/panel/tabs.h"

namespace craton::viewer {

class Panel {
 public:
  /// Call it once a frame, between ImGui's NewFrame and Render.
  void draw(Session& session);

  /// How much of the window's left side it covers, in ImGui's units.
  [[nodiscard]] float width() const { return width_; }

 private:
  ExportForm export_form_;
  float width_ = 0;
};

}  // namespace craton::viewer
