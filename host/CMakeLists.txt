find_package(fmt REQUIRED GLOBAL)
if(fmt_VERSION VERSION_GREATER_EQUAL 12) # Its core.h declares fmt::format only on request.
  target_compile_definitions(craton_options INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()
find_package(TBB REQUIRED GLOBAL)
find_package(glm REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

foreach(folder text io recipe presets compile backend lod jobs cli)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt")
    add_subdirectory(${folder})
  endif()
endforeach()
