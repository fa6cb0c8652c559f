#include "viewer/gl/debug_log.h"

#include <glad/gl.h>

namespace craton::gl {
namespace {

void GLAD_API_PTR collect_message(GLenum /*source*/, GLenum /*type*/, GLuint /*id*/,
                                  GLenum /*severity*/, GLsizei /*length*/, const GLchar* text,
                                  const void* list) {
  constexpr size_t most_messages = 100;
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): OpenGL added the const.
  auto& messages = *static_cast<std::vector<std::string>*>(const_cast<void*>(list));
  if (messages.size() < most_messages) messages.emplace_back(text);
}

}  // namespace

DebugLog::DebugLog() {
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  for (const GLenum type : {GL_DEBUG_TYPE_ERROR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
                            GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR, GL_DEBUG_TYPE_PORTABILITY}) {
    glDebugMessageControl(GL_DONT_CARE, type, GL_DONT_CARE, 0, nullptr, GL_TRUE);
  }
  glDebugMessageCallback(collect_message, &messages_);
}

DebugLog::~DebugLog() {
  glDebugMessageCallback(nullptr, nullptr);
  glDisable(GL_DEBUG_OUTPUT);
}

}  // namespace craton::gl
