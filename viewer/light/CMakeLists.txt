craton_library(craton_light
  SOURCES air.cpp cascades.cpp clouds.cpp lighting.cpp materials.cpp pattern.cpp
  PUBLIC craton_camera craton_scatter_renderer
  PRIVATE craton_base fmt::fmt "${CRATON_STB_LIBRARY}")
