// The GLSL files of shaders/, which are built into the program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace craton::gl {

struct ShaderSource {
  std::string text;
  /// The files that went in. A compiler's messages name them by their index here.
  std::vector<std::string_view> files;
};

/// The file `name`, with each `#include "file"` expanded once and `preamble` after its `#version`.
///
/// A file that includes others starts with `#extension GL_GOOGLE_include_directive : require`, and
/// an included file has an `#ifndef` guard, so that `glslangValidator -l` can check them as they
/// are.
ShaderSource load_shader_source(std::string_view name, std::string_view preamble = {});

}  // namespace craton::gl
