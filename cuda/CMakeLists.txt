# The maths is all headers: each backend compiles it for its own lanes.
add_library(craton_maths INTERFACE)
target_link_libraries(craton_maths INTERFACE craton_options)

add_subdirectory(runtime)
add_subdirectory(kernels)
