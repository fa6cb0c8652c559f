# ./run and cmake/cuda.cmake, among mocks. Each function test_NAME of a script is a test.
get_filename_component(cmake_folder "${CMAKE_COMMAND}" DIRECTORY)
foreach(suite apt nvcc skips)
  set(script "${CMAKE_CURRENT_SOURCE_DIR}/${suite}_test.sh")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${script}")
  file(STRINGS "${script}" names REGEX "^test_[a-z0-9_]+\\(\\) {$")
  list(TRANSFORM names REPLACE "^test_([a-z0-9_]+).*" "\\1")
  foreach(name IN LISTS names)
    add_test(NAME Setup.${suite}.${name} COMMAND "${script}" ${name})
    set_tests_properties(Setup.${suite}.${name} PROPERTIES LABELS setup TIMEOUT 600
      SKIP_RETURN_CODE 77 ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${cmake_folder}")
  endforeach()
endforeach()
