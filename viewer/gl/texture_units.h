// The texture units that the shaders read.
#pragma once

namespace craton::gl {

#include "shaders/texture_units.glsl"

}  // namespace craton::gl
