file(GLOB_RECURSE sources CONFIGURE_DEPENDS "*.cpp")
craton_library(craton_jobs
  SOURCES ${sources}
  PUBLIC craton_formats craton_mesh craton_volume
  PRIVATE nlohmann_json::nlohmann_json)
