find_package(tomlplusplus REQUIRED)

craton_library(craton_recipe
  SOURCES check_values.cpp document.cpp field.cpp key_error.cpp keys.cpp look_keys.cpp parse.cpp
          read_keys.cpp set_key.cpp source.cpp syntax.cpp validate.cpp volume_keys.cpp world_keys.cpp write.cpp
  PUBLIC craton_presets
  PRIVATE craton_formats craton_base tomlplusplus::tomlplusplus)
# A recipe is read once, and is short: -O2 would only lengthen the build.
target_compile_options(craton_recipe PRIVATE $<$<CONFIG:Release>:-O1>)
