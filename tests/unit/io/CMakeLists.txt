# Readers and writers that owe nothing to our own.
find_package(assimp REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)

craton_test(io_tests LABEL unit
  SOURCES
    exr_file.cpp mesh_file.cpp raster_file.cpp
    bad_input_test.cpp mesh_test.cpp output_test.cpp raster_test.cpp read_test.cpp
    memory_test.cpp png_test.cpp
  LIBRARIES craton_jobs craton_recipe
    assimp::assimp GDAL::GDAL OpenEXR::OpenEXR PNG::PNG ZLIB::ZLIB ${tinygltf})
target_compile_definitions(io_tests PRIVATE CRATON_PROGRAM_DIR="")
