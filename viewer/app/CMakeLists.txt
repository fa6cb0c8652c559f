find_package(glfw3 3.3 REQUIRED)

add_executable(craton-view input.cpp interactive.cpp main.cpp window.cpp)
target_link_libraries(craton-view PRIVATE craton_formats craton_panel glfw)
target_compile_definitions(craton-view PRIVATE GLFW_INCLUDE_NONE)
