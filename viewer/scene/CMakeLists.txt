craton_library(craton_scene
  SOURCES scene.cpp screenshot.cpp volume_renderer.cpp
  PUBLIC craton_document craton_light
  PRIVATE craton_formats)
