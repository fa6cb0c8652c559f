if(CRATON_INSTALL AND NOT CRATON_SANITIZED)
  foreach(script install shells deb)
    add_test(NAME Package.${script}
      COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.sh" "${PROJECT_BINARY_DIR}")
    # Installing writes a manifest into the build tree.
    set_tests_properties(Package.${script} PROPERTIES
      LABELS package TIMEOUT 600 SKIP_RETURN_CODE 77 RESOURCE_LOCK install_manifest)
  endforeach()
endif()

# Never built from here: this shows the examples to the linter.
foreach(example server engine)
  add_library(example_${example} OBJECT EXCLUDE_FROM_ALL
    "${PROJECT_SOURCE_DIR}/docs/examples/${example}.cpp")
  target_link_libraries(example_${example} PRIVATE craton_options)
endforeach()
