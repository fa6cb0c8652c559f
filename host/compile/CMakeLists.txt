craton_library(craton_compile
  SOURCES
    bounds.cpp
    colors.cpp
    compile.cpp
    direction.cpp
    drainage.cpp
    fields.cpp
    height_range.cpp
    heightmaps.cpp
    interpolation.cpp
    landforms.cpp
    volume.cpp
    volume_fields.cpp
  PUBLIC craton_drainage craton_recipe
  PRIVATE craton_formats)
