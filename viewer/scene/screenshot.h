// A picture as a PNG file.
#pragma once

#include "host/base/output_file.h"
#include "viewer/gl/framebuffer.h"

namespace craton::viewer {

/// Writes and commits the file. Throws Error.
void write_screenshot(const gl::Framebuffer& picture, OutputFile& file);

}  // namespace craton::viewer
