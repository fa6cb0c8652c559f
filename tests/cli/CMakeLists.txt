craton_test(cli_tests LABEL cli
  SOURCES area_test.cpp
          export_test.cpp failure_test.cpp formats_test.cpp limits_test.cpp manual_test.cpp
          option_names_test.cpp sample_test.cpp saved_input_test.cpp usage_test.cpp voxels_test.cpp
  LIBRARIES craton_commands craton_terrain)
add_dependencies(cli_tests craton)
target_compile_definitions(cli_tests PRIVATE
  CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>" CRATON_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
