# The flags that every Craton target shares, and the function that declares a library with them.

add_library(craton_options INTERFACE)
target_include_directories(craton_options INTERFACE
  "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/cuda/include" "${PROJECT_SOURCE_DIR}/host/include")
target_compile_options(craton_options INTERFACE
  # A compiler that fuses a*b+c on its own gives other bits than one that does not.
  "$<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off;-fno-math-errno>"
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wno-missing-field-initializers>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${CRATON_WARNINGS_AS_ERRORS}>>:-Werror>")

# craton_library(NAME SOURCES file... [WITH_CUDA file...] [WITHOUT_CUDA file...]
#                [PUBLIC target...] [PRIVATE target...])
#
# The files after WITH_CUDA are host code that calls kernels. A CPU-only build leaves them out, and
# takes those after WITHOUT_CUDA instead.
function(craton_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;WITH_CUDA;WITHOUT_CUDA;PUBLIC;PRIVATE")
  if(CRATON_HAS_CUDA)
    list(APPEND arg_SOURCES ${arg_WITH_CUDA})
  else()
    list(APPEND arg_SOURCES ${arg_WITHOUT_CUDA})
  endif()
  add_library(${name} STATIC ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(${name} PUBLIC craton_options ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()
