craton_library(craton_gl
  SOURCES context.cpp debug_log.cpp framebuffer.cpp objects.cpp program.cpp shader_source.cpp
  PUBLIC craton_glad glm::glm
  PRIVATE OpenGL::EGL fmt::fmt)

file(GLOB shaders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*")
craton_embed(craton_gl shaders.inc ${shaders})
