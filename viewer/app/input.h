// Maps the keyboard and mouse input that the panel does not capture.
#pragma once

#include "viewer/app/window.h"
#include "viewer/panel/session.h"

namespace craton::viewer {

void run_shortcuts(const FrameInput& input, Session& session);

/// `field_of_view` is in degrees.
Controls read_controls(const FrameInput& input, CameraMode mode, double field_of_view);

}  // namespace craton::viewer
