find_package(PNG REQUIRED)

add_executable(bench_mesh mesh.cpp hmm.cpp)
target_link_libraries(bench_mesh PRIVATE craton_mesh craton_formats PNG::PNG)
