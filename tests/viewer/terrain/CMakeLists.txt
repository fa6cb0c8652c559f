if(NOT TARGET craton_terrain_renderer)
  return()
endif()

craton_test(terrain_drawing_tests LABEL viewer
  SOURCES drawing_test.cpp seams_test.cpp
  LIBRARIES craton_terrain_renderer)
craton_test(terrain_interop_tests LABEL viewer STANDIN
  SOURCES interop_test.cpp
  LIBRARIES craton_terrain_renderer craton_standin)
