if(CRATON_VIEWER)
  craton_test(viewer_logic_test LABEL unit
    SOURCES camera_test.cpp document_test.cpp drained_world_test.cpp sculpt_tool_test.cpp
    LIBRARIES craton_document)
endif()
