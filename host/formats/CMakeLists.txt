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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS "*.cpp")
craton_library(craton_formats
  SOURCES ${sources}
  PUBLIC craton_base
  PRIVATE glm::glm nlohmann_json::nlohmann_json
    OpenEXR::OpenEXR PkgConfig::libdeflate PNG::PNG TIFF::TIFF ZLIB::ZLIB)
# At -O2, GCC leaves loops of unknown length scalar, such as the filters that precede compression.
target_compile_options(craton_formats PRIVATE -ftree-vectorize)
