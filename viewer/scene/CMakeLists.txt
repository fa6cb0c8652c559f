craton_library(craton_scene
  SOURCES scene.cpp screenshot.cpp
  PUBLIC craton_document craton_light
  PRIVATE craton_io)
