find_package(fmt REQUIRED GLOBAL)
find_package(TBB REQUIRED GLOBAL)
find_package(glm REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)

foreach(folder base formats presets recipe device levels drainage compile terrain mesh volume lod jobs diagnostics cli)
  add_subdirectory(${folder})
endforeach()
