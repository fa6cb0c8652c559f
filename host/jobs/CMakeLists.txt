file(GLOB_RECURSE sources CONFIGURE_DEPENDS "*.cpp")
list(FILTER sources EXCLUDE REGEX "/normal_texels\\.cpp$")
craton_library(craton_jobs
  SOURCES ${sources}
  PUBLIC craton_formats craton_mesh craton_scatter craton_volume
  PRIVATE nlohmann_json::nlohmann_json)
craton_per_instruction_set(craton_jobs mesh/normal_texels.cpp)
