// The panel's font, colours and spacing.
#pragma once

namespace craton::viewer {

/// `scale` is the monitor's content scale, and `density` the framebuffer's pixels per ImGui unit.
/// Rebuild the font texture afterwards.
void apply_theme(float scale, float density);

}  // namespace craton::viewer
