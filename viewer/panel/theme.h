// The panel's font, colours and spacing.
#pragma once

namespace craton::viewer {

/// `scale` is the screen's pixels to a nominal one, and `density` its pixels to one of ImGui's
/// units. The font texture must be made again afterwards.
void apply_theme(float scale, float density);

}  // namespace craton::viewer
