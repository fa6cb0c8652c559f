craton_library(craton_document
  SOURCES document.cpp export_task.cpp ground_probe.cpp references.cpp sculpt_tool.cpp voxel_box.cpp world.cpp
          world_builder.cpp
  PUBLIC craton_camera craton_recipe
  PRIVATE craton_mesh craton_formats craton_jobs craton_base)
