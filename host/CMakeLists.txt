find_package(fmt REQUIRED GLOBAL)
if(fmt_VERSION VERSION_GREATER_EQUAL 12) # Its core.h declares fmt::format only on request.
  target_compile_definitions(craton_options INTERFACE FMT_DEPRECATED_HEAVY_CORE)
endif()
find_package(TBB REQUIRED GLOBAL)
find_package(glm REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

foreach(folder base formats presets recipe device levels drainage compile terrain scatter mesh volume lod jobs diagnostics cli)
  add_subdirectory(${folder})
endforeach()
