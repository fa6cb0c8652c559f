// The window's loop, and the keyboard and mouse input that it reads.
#pragma once

#include "viewer/app/window.h"
#include "viewer/panel/session.h"

namespace craton::viewer {

/// Returns when the user has quit.
void run_interactively(Window& window, Session& session);

void run_shortcuts(const FrameInput& input, Session& session);

/// `field_of_view` is in degrees.
Controls read_controls(const FrameInput& input, CameraMode mode, double field_of_view);

}  // namespace craton::viewer
