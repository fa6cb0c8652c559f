find_library(CRATON_RAPIDCHECK rapidcheck REQUIRED)
craton_test(lod_tests LABEL unit
  SOURCES chunk_test.cpp selection_test.cpp
  LIBRARIES craton_lod ${CRATON_RAPIDCHECK})
craton_test(lod_parity_tests LABEL standin STANDIN
  SOURCES engine_test.cpp parity_test.cpp
  LIBRARIES craton_lod)
