craton_test(world_tests LABEL unit
  SOURCES climate_test.cpp geojson_input_test.cpp instance_file_test.cpp materials_test.cpp
    plates_test.cpp scatter_test.cpp sculpt_test.cpp
  LIBRARIES engine_reference craton_jobs craton_recipe nlohmann_json::nlohmann_json ${tinygltf})
add_dependencies(world_tests craton)
target_compile_definitions(world_tests PRIVATE CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
