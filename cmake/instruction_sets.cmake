# craton_per_instruction_set(TARGET SOURCE)
#
# Compiles SOURCE into TARGET once for each instruction set of this architecture. Each time,
# CRATON_INSTRUCTION_SET names a namespace for its entry points (scalar, avx2, avx512 or neon) and
# CRATON_LANES is the number of floats in a register. All else in SOURCE must be always inlined or
# have internal linkage, or the linker may hand an AVX-512 copy of it to an older CPU.

set(CRATON_LANES_scalar 1)
set(CRATON_LANES_neon 4)
set(CRATON_LANES_avx2 8)
set(CRATON_LANES_avx512 16)
set(CRATON_FLAGS_avx2 -mavx2 -mfma)
set(CRATON_FLAGS_avx512 -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Left alone, g++ copies structs of registers in small pieces, and spills a fifth of its speed.
  set(CRATON_TUNING_avx2 -mmove-max=256 -mstore-max=256 -fschedule-insns -fsched-pressure)
  set(CRATON_TUNING_avx512 ${CRATON_TUNING_avx2})
endif()

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address,undefined")
  # These checks keep every lane in memory, which makes the maths far slower to build and to run.
  # AddressSanitizer still sees each access.
  set(CRATON_FEWER_CHECKS -fno-sanitize=alignment,null,object-size,pointer-overflow)
endif()

set(CRATON_INSTRUCTION_SETS scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  list(APPEND CRATON_INSTRUCTION_SETS avx2 avx512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  list(APPEND CRATON_INSTRUCTION_SETS neon)
endif()

function(craton_per_instruction_set target source)
  get_filename_component(stem "${source}" NAME_WE)
  foreach(set IN LISTS CRATON_INSTRUCTION_SETS)
    set(objects craton_cpu_${stem}_${set})
    add_library(${objects} OBJECT "${source}")
    set_target_properties(${objects} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
    target_link_libraries(${objects} PRIVATE craton_maths)
    # Optimised in every build type: the maths is a hundred times slower without.
    target_compile_options(${objects} PRIVATE -O2 ${CRATON_FLAGS_${set}} ${CRATON_TUNING_${set}}
      ${CRATON_FEWER_CHECKS})
    target_compile_definitions(${objects} PRIVATE
      CRATON_INSTRUCTION_SET=${set} CRATON_LANES=${CRATON_LANES_${set}})
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
  endforeach()
endfunction()
