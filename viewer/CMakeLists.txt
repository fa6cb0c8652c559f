find_package(OpenGL REQUIRED COMPONENTS EGL GLOBAL)
find_program(CRATON_GLAD glad REQUIRED)
find_library(CRATON_STB_LIBRARY stb REQUIRED)

# The OpenGL loader. `--reproducible` reads the specification that glad ships, not the network.
set(glad "${CMAKE_CURRENT_BINARY_DIR}/glad")
add_custom_command(
  OUTPUT "${glad}/src/gl.c" "${glad}/include/glad/gl.h"
  COMMAND "${CRATON_GLAD}" --quiet --reproducible --api gl:core=4.5
          --extensions GL_EXT_texture_filter_anisotropic --out-path "${glad}" c
  COMMENT "Generating the OpenGL loader"
  VERBATIM)
file(MAKE_DIRECTORY "${glad}/include")
add_library(craton_glad STATIC "${glad}/src/gl.c")
target_include_directories(craton_glad SYSTEM PUBLIC "${glad}/include")

file(GLOB folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*/CMakeLists.txt")
foreach(folder IN LISTS folders)
  get_filename_component(folder "${folder}" DIRECTORY)
  add_subdirectory(${folder})
endforeach()
