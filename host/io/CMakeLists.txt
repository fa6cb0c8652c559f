find_package(PNG REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(OpenEXR 3 REQUIRED)

craton_library(craton_io
  SOURCES
    file_format.cpp input_file.cpp output_file.cpp sidecar.cpp sink.cpp tiff_file.cpp
    fill_voids.cpp geotiff_tags.cpp heightmap.cpp source_grid.cpp
    read_asc.cpp read_exr.cpp read_hgt.cpp read_png.cpp read_raw.cpp read_tiff.cpp
  PUBLIC fmt::fmt
  PRIVATE craton_text nlohmann_json::nlohmann_json OpenEXR::OpenEXR PNG::PNG TIFF::TIFF)
