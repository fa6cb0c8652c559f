craton_library(craton_base
  SOURCES decode.cpp disk.cpp error.cpp huge_pages.cpp input_file.cpp output_file.cpp parallel.cpp
          process.cpp signals.cpp sink.cpp system.cpp words.cpp
  PUBLIC fmt::fmt
  PRIVATE TBB::tbb)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(parallel.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-sanitize=thread;-DCRATON_THREAD_SANITIZER")
endif()
# Objects of their own, so that libcraton.so, which handles no signal and starts no program, leaves
# them out.
set_source_files_properties(process.cpp signals.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
