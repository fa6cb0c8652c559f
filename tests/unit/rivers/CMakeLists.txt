find_package(GDAL CONFIG REQUIRED)

craton_test(rivers_tests LABEL unit
  SOURCES commands_test.cpp geojson_test.cpp reach_test.cpp water_voxel_test.cpp
  LIBRARIES craton_jobs craton_recipe GDAL::GDAL nlohmann_json::nlohmann_json)
add_dependencies(rivers_tests craton)
target_compile_definitions(rivers_tests PRIVATE CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
