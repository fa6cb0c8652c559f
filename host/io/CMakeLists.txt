block()
  # Debian's Imath reports each Python binding that is not installed as a faulty package.
  set(CMAKE_MESSAGE_LOG_LEVEL WARNING)
  find_package(OpenEXR 3 REQUIRED GLOBAL)
endblock()
find_package(PNG REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)

craton_library(craton_io
  SOURCES
    file_format.cpp input_file.cpp output_file.cpp parallel.cpp sidecar.cpp sink.cpp tiff_file.cpp
    fill_voids.cpp geotiff_tags.cpp heightmap.cpp source_grid.cpp
    read_asc.cpp read_exr.cpp read_hgt.cpp read_png.cpp read_raw.cpp read_tiff.cpp
    raster_writer.cpp strip_writer.cpp write_exr.cpp write_png.cpp write_tiff.cpp
    mesh_writer.cpp write_glb.cpp write_obj.cpp write_ply.cpp write_stl.cpp
    voxel_sidecar.cpp write_npy.cpp write_vox.cpp
  PUBLIC fmt::fmt
  PRIVATE craton_text nlohmann_json::nlohmann_json TBB::tbb
    OpenEXR::OpenEXR PkgConfig::libdeflate PNG::PNG TIFF::TIFF ZLIB::ZLIB)
# At -O2, GCC leaves loops of unknown length scalar, such as the filters that precede compression.
target_compile_options(craton_io PRIVATE -ftree-vectorize)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(parallel.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-sanitize=thread;-DCRATON_THREAD_SANITIZER")
endif()
