if(CRATON_HAS_CUDA)
  craton_standin_kernels(standin_specimens specimens.cu)
  craton_test(standin_tests LABEL standin STANDIN
    SOURCES planted_bugs_test.cpp runtime_test.cpp threads_test.cpp
    LIBRARIES standin_specimens craton_cuda)
endif()
