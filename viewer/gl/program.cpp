#include "viewer/gl/program.h"

#include <array>

#include "host/base/error.h"
#include "viewer/gl/shader_source.h"

namespace craton::gl {
namespace {

using InfoLog = std::array<char, 4096>;

Object<glDeleteShader> compile_shader(std::string_view file, std::string_view preamble) {
  const ShaderSource source = load_shader_source(file, preamble);
  Object<glDeleteShader> shader(
      glCreateShader(file.ends_with(".vert") ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER));
  const char* text = source.text.c_str();
  glShaderSource(shader.id(), 1, &text, nullptr);
  glCompileShader(shader.id());

  GLint compiled = GL_FALSE;
  glGetShaderiv(shader.id(), GL_COMPILE_STATUS, &compiled);
  if (compiled == GL_TRUE) return shader;
  InfoLog log{};
  glGetShaderInfoLog(shader.id(), log.size(), nullptr, log.data());
  std::string legend;
  for (size_t i = 0; i < source.files.size(); ++i) {
    legend += fmt::format("\n{} is {}", i, source.files[i]);
  }
  fail_system("the OpenGL driver cannot compile {}:\n{}{}", file, log.data(), legend);
}

}  // namespace

Program::Program(std::initializer_list<std::string_view> files, std::string_view preamble)
    : program_(glCreateProgram()) {
  // OpenGL keeps an attached shader alive until the program is deleted.
  for (const std::string_view file : files)
    glAttachShader(id(), compile_shader(file, preamble).id());
  glLinkProgram(id());

  GLint linked = GL_FALSE;
  glGetProgramiv(id(), GL_LINK_STATUS, &linked);
  if (linked == GL_TRUE) return;
  InfoLog log{};
  glGetProgramInfoLog(id(), log.size(), nullptr, log.data());
  fail_system("the OpenGL driver cannot link {}:\n{}", *std::prev(files.end()), log.data());
}

GLint Program::location(const char* name) const {
  const auto found = locations_.find(name);
  if (found != locations_.end()) return found->second;
  return locations_[name] = glGetUniformLocation(id(), name);
}

void Program::set(const char* name, bool value) const {
  set(name, value ? 1 : 0);
}
void Program::set(const char* name, int value) const {
  glProgramUniform1i(id(), location(name), value);
}
void Program::set(const char* name, float value) const {
  glProgramUniform1f(id(), location(name), value);
}
void Program::set(const char* name, glm::vec2 value) const {
  glProgramUniform2fv(id(), location(name), 1, &value[0]);
}
void Program::set(const char* name, glm::vec3 value) const {
  glProgramUniform3fv(id(), location(name), 1, &value[0]);
}
void Program::set(const char* name, glm::vec4 value) const {
  glProgramUniform4fv(id(), location(name), 1, &value[0]);
}
void Program::set(const char* name, const glm::mat3& value) const {
  glProgramUniformMatrix3fv(id(), location(name), 1, GL_FALSE, &value[0][0]);
}

void Program::set(const char* name, const glm::mat4& value) const {
  glProgramUniformMatrix4fv(id(), location(name), 1, GL_FALSE, &value[0][0]);
}

ScreenPass::ScreenPass(std::string_view fragment_file, std::string_view preamble)
    : Program({"screen.vert", fragment_file}, preamble), no_vertices_(make_vertex_array()) {}

void ScreenPass::draw() const {
  glDisable(GL_DEPTH_TEST);
  glDisable(GL_CULL_FACE);
  use();
  glBindVertexArray(no_vertices_.id());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace craton::gl
