add_subdirectory(shell)

craton_library(craton_commands
  SOURCES
    export.cpp export_flags.cpp json.cpp presets.cpp sample.cpp
    points/cells.cpp points/point_reader.cpp points/sample_writer.cpp
  PUBLIC craton_shell
  PRIVATE craton_io nlohmann_json::nlohmann_json)

if(TARGET craton_jobs AND TARGET craton_backend)
  target_link_libraries(craton_commands PRIVATE craton_backend craton_jobs)
  add_executable(craton main.cpp)
  target_link_libraries(craton PRIVATE craton_commands)
endif()
