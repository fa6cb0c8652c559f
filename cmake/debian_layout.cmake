# Run by cpack on the staged tree: moves files to where Debian looks for them.

if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
file(RENAME "${share}/doc/craton/LICENSE" "${share}/doc/craton/copyright")
if(EXISTS "${share}/man") # A cross build has neither of these.
  file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")
  file(GLOB pages "${share}/man/man1/*.1")
  execute_process(COMMAND gzip -9 --no-name ${pages} COMMAND_ERROR_IS_FATAL ANY)
endif()
