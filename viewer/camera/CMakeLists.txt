craton_library(craton_camera
  SOURCES ground.cpp navigator.cpp opening.cpp pose.cpp
  PUBLIC glm::glm)
