find_path(CRATON_IMGUI_HEADERS imgui.h PATH_SUFFIXES imgui REQUIRED)
find_library(CRATON_IMGUI_LIBRARY imgui REQUIRED)

craton_library(craton_panel
  SOURCES dialogs.cpp export_tab.cpp overlays.cpp panel.cpp recipe_tab.cpp sculpt_tab.cpp session.cpp theme.cpp
          value_editor.cpp view_tab.cpp widgets.cpp
  PUBLIC craton_scene craton_shell "${CRATON_IMGUI_LIBRARY}" "${CRATON_STB_LIBRARY}"
  PRIVATE craton_formats)
target_include_directories(craton_panel SYSTEM PUBLIC "${CRATON_IMGUI_HEADERS}")
# Laying out widgets takes microseconds: -O2 would only lengthen the build.
target_compile_options(craton_panel PRIVATE $<$<CONFIG:Release>:-O1>)
