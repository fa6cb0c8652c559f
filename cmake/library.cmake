# Craton::craton, the one library that other projects link. It is shared, so that they need none of
# its dependencies' headers, nor the CUDA toolkit.

# These hold the functions that the public headers declare. What they call comes along.
set(public_parts craton_device craton_compile craton_terrain craton_jobs craton_lod craton_presets
  craton_recipe craton_diagnostics)

add_library(craton_shared SHARED)
foreach(part IN LISTS public_parts)
  target_sources(craton_shared PRIVATE $<TARGET_OBJECTS:${part}>)
endforeach()
target_link_libraries(craton_shared PRIVATE ${public_parts})
target_compile_features(craton_shared INTERFACE cxx_std_20)
target_include_directories(craton_shared INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cuda/include>"
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/host/include>")
target_link_options(craton_shared PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map" LINKER:-Bsymbolic-functions)
set_target_properties(craton_shared PROPERTIES
  OUTPUT_NAME craton
  EXPORT_NAME craton
  LINKER_LANGUAGE CXX
  LINK_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/exports.map"
  VERSION ${PROJECT_VERSION}
  # A minor release may add fields to the structs of options.
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_library(Craton::craton ALIAS craton_shared)

# The program, for build steps that bake terrain.
set_target_properties(craton PROPERTIES EXPORT_NAME program)
add_executable(Craton::program ALIAS craton)
