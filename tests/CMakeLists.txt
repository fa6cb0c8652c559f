find_package(GTest REQUIRED)
include(GoogleTest)

# A sanitizer cannot run under qemu or a memory cap, nor see into what other compilers build.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  set(CRATON_SANITIZED ON)
  add_compile_definitions(CRATON_SANITIZED)
endif()

# craton_test(NAME LABEL label SOURCES file... [LIBRARIES target...] [STANDIN])
#
# With STANDIN the kernels run on the host stand-in, and a CPU-only build leaves the test out.
function(craton_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "STANDIN" "LABEL" "SOURCES;LIBRARIES")
  if(arg_STANDIN AND NOT CRATON_HAS_CUDA)
    return()
  endif()
  add_executable(${name} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES CRATON_STANDIN ${arg_STANDIN})
  target_link_libraries(${name} PRIVATE
    craton_options ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  # Optimising GoogleTest's macros takes longer than running them.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
    # A fixed seed makes the property tests repeatable. Run their program directly for a new one.
    PROPERTIES LABELS ${arg_LABEL} TIMEOUT 600 ENVIRONMENT RC_PARAMS=seed=1
      ENVIRONMENT_MODIFICATION CRATON_CACHE=set:off)
endfunction()

# conda-forge has no tinygltf. Without it, a test that reads a .glb is skipped.
find_package(TinyGLTF QUIET)
if(TinyGLTF_FOUND)
  set(tinygltf TinyGLTF::TinyGLTF) # Link it directly, to come before the copy in assimp's Draco.
  target_compile_definitions(${tinygltf} INTERFACE CRATON_HAS_TINYGLTF)
endif()

# Stands for a test program that cannot be built without tinygltf, and reports itself skipped.
function(craton_skip_without_tinygltf name label)
  add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" -E echo "Skipped: tinygltf is not installed")
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_REGULAR_EXPRESSION "Skipped")
endfunction()

# Each folder with a CMakeLists.txt is a suite.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*/CMakeLists.txt")
list(FILTER suites INCLUDE REGEX "/")
if(CRATON_SANITIZED)
  list(FILTER suites EXCLUDE REGEX "^(nvcc|ptx)/")
endif()
foreach(suite IN LISTS suites)
  get_filename_component(folder "${suite}" DIRECTORY)
  if(CRATON_BUILD_BENCHMARKS OR NOT folder MATCHES "^bench")
    add_subdirectory("${folder}")
  endif()
endforeach()
