# craton_embed(TARGET OUTPUT.inc FILE...)
#
# Writes OUTPUT.inc, on TARGET's include path, holding `{"file name", "text"},` for each FILE.
# Include it between the braces of an array. It is remade whenever one of the files changes.

if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(file IN LISTS FILES)
    get_filename_component(name "${file}" NAME)
    file(READ "${file}" text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(WRITE "${OUTPUT}" "${entries}")
  return()
endif()

function(craton_embed target output)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/embedded")
  set(files "")
  foreach(file IN LISTS ARGN)
    get_filename_component(file "${file}" ABSOLUTE)
    list(APPEND files "${file}")
  endforeach()
  add_custom_command(
    OUTPUT "${folder}/${output}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${folder}/${output}" "-DFILES=${files}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS ${files} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Embedding ${output}"
    VERBATIM)
  target_sources(${target} PRIVATE "${folder}/${output}")
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
