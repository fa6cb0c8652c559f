// The window's loop.
#pragma once

#include "viewer/app/window.h"
#include "viewer/panel/session.h"

namespace craton::viewer {

/// Returns when the user has quit.
void run_interactively(Window& window, Session& session);

}  // namespace craton::viewer
