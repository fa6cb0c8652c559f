if(CRATON_VIEWER)
  # A library, so that it is optimised.
  craton_library(craton_reference_sky SOURCES reference_sky.cpp PUBLIC craton_light)
  craton_test(viewer_light_test LABEL viewer
    SOURCES air_test.cpp picture_test.cpp volume_test.cpp water_test.cpp
    LIBRARIES craton_formats craton_reference_sky craton_scene)
endif()
