craton_library(craton_device
  SOURCES backend.cpp batch.cpp cpu_backend.cpp cpu_evaluator.cpp instruction_set.cpp
  WITH_CUDA cuda_backend.cpp device_batch.cpp
  WITHOUT_CUDA no_cuda_backend.cpp
  PUBLIC craton_base craton_cuda craton_maths)
craton_per_instruction_set(craton_device cpu_stages.cpp)
