// A linked shader program.
#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec4.hpp>

#include "viewer/gl/objects.h"

namespace craton::gl {

class Program {
 public:
  Program() = default;
  /// Links files of shaders/, whose endings (.vert, .frag) give their stages.
  /// `preamble` holds lines such as "#define QUALITY 2". Throws a system Error with the log.
  explicit Program(std::initializer_list<std::string_view> files, std::string_view preamble = {});
  /// Takes ownership of a program that is already linked.
  explicit Program(Object<glDeleteProgram> linked) : program_(std::move(linked)) {}

  [[nodiscard]] GLuint id() const { return program_.id(); }
  explicit operator bool() const { return static_cast<bool>(program_); }
  void use() const { glUseProgram(id()); }

  /// Sets a uniform. One that the compiler optimised out is ignored.
  void set(const char* name, bool value) const;
  void set(const char* name, int value) const;
  void set(const char* name, float value) const;
  void set(const char* name, double value) const { set(name, static_cast<float>(value)); }
  void set(const char* name, glm::vec2 value) const;
  void set(const char* name, glm::vec3 value) const;
  void set(const char* name, glm::vec4 value) const;
  void set(const char* name, const glm::mat3& value) const;
  void set(const char* name, const glm::mat4& value) const;

 private:
  /// Asks the driver only once for each name, since a call may wait for its thread.
  [[nodiscard]] GLint location(const char* name) const;

  Object<glDeleteProgram> program_;
  mutable std::map<std::string, GLint, std::less<>> locations_;
};

/// A fragment shader that runs once for each pixel of the viewport, with `in vec2 screen_uv`.
class ScreenPass : public Program {
 public:
  ScreenPass() = default;
  explicit ScreenPass(std::string_view fragment_file, std::string_view preamble = {});

  /// Switches off depth testing and culling, and draws into the bound framebuffer.
  void draw() const;

 private:
  VertexArray no_vertices_;
};

}  // namespace craton::gl
