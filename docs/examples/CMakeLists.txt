# A project of its own, which uses an installed Craton:
#   cmake -S docs/examples -B build-examples && cmake --build build-examples
cmake_minimum_required(VERSION 3.25)
project(CratonExamples LANGUAGES CXX)

find_package(Craton REQUIRED)

foreach(example server engine)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE Craton::craton)
endforeach()
