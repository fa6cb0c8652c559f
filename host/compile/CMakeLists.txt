craton_library(craton_compile
  SOURCES
    bounds.cpp
    climate.cpp
    climate_solver.cpp
    colors.cpp
    compile.cpp
    conditions.cpp
    direction.cpp
    drainage.cpp
    fields.cpp
    height_range.cpp
    heightmaps.cpp
    interpolation.cpp
    landforms.cpp
    plates.cpp
    scatter.cpp
    sculpt_tree.cpp
    sculpts.cpp
    volume.cpp
    volume_fields.cpp
  PUBLIC craton_drainage craton_recipe
  PRIVATE craton_formats)
