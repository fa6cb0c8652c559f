craton_library(drainage_audit SOURCES audit.cpp PUBLIC craton_jobs craton_recipe)
craton_test(drainage_tests LABEL unit LIBRARIES drainage_audit
  SOURCES cache_test.cpp ground_test.cpp lattice_test.cpp network_test.cpp)
if(CRATON_HAS_CUDA)
  set(standin STANDIN)
endif()
craton_test(drainage_parity_tests LABEL parity ${standin} LIBRARIES drainage_audit craton_diagnostics
  SOURCES parity_test.cpp)
