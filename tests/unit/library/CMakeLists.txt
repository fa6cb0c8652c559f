# These link the shared library alone, as another project would.
craton_test(library_tests LABEL unit
  SOURCES chunks_test.cpp manners_test.cpp
  LIBRARIES Craton::craton)
