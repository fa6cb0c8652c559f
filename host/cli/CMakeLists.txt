add_subdirectory(shell)

craton_library(craton_commands
  SOURCES
    export.cpp export_flags.cpp json.cpp presets.cpp report.cpp sample.cpp scatter.cpp tiles.cpp voxels.cpp
    bench.cpp bug_report.cpp info.cpp interop_check.cpp parity.cpp
    points/cells.cpp points/point_reader.cpp sample_writer.cpp
  PUBLIC craton_shell
  PRIVATE craton_terrain craton_formats craton_jobs craton_diagnostics nlohmann_json::nlohmann_json)

add_executable(craton main.cpp)
target_link_libraries(craton PRIVATE craton_commands)

add_subdirectory(mpi)
