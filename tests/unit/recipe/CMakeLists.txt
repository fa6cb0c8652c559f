find_package(Iconv REQUIRED) # Apart from the C library under conda.
craton_test(recipe_tests LABEL unit
  SOURCES extremes_test.cpp keys_test.cpp parse_test.cpp set_key_test.cpp text_test.cpp
  LIBRARIES craton_terrain craton_jobs craton_recipe craton_base Iconv::Iconv)
target_compile_definitions(recipe_tests PRIVATE CRATON_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
