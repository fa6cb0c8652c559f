craton_library(craton_compile
  SOURCES
    bounds.cpp
    colors.cpp
    compile.cpp
    direction.cpp
    fields.cpp
    heightmaps.cpp
    landforms.cpp
    terrain.cpp
    volume.cpp
    volume_fields.cpp
  PUBLIC craton_backend craton_recipe
  PRIVATE craton_io)
