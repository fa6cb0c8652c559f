if(CRATON_VIEWER)
  foreach(script flags window)
    add_test(NAME Viewer.${script}
      COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.sh" "$<TARGET_FILE:craton-view>")
    set_tests_properties(Viewer.${script} PROPERTIES LABELS viewer TIMEOUT 600 SKIP_RETURN_CODE 77)
  endforeach()
endif()
