# What every Craton program needs at a command line: flags, help and printing.
find_package(CLI11 REQUIRED)

craton_library(craton_shell
  SOURCES command.cpp completion.cpp console.cpp help.cpp man_page.cpp option_flags.cpp
          terrain_flags.cpp values.cpp
  PUBLIC craton_recipe craton_base
  PRIVATE craton_runtime CLI11::CLI11)
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O0) # It runs for microseconds.
