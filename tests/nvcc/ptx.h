// Reads PTX, and what ptxas says while it compiles it.
#pragma once

#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace craton::nvcc {

/// For each .cu file, the path of its output with no ending.
std::vector<std::string> kernel_files();

/// A mangled name as "function<arguments>", with no namespaces or parameters.
std::string readable_name(const std::string& mangled);

struct PtxFunction {
  std::string name;  ///< Mangled.
  bool is_kernel = false;
  int block_threads = 0;             ///< From __launch_bounds__, or 0.
  std::vector<std::string> opcodes;  ///< Such as "fma.rn.f32".

  /// How many opcodes hold `part`.
  [[nodiscard]] int count(std::string_view part) const;
};

std::vector<PtxFunction> read_ptx(std::istream& text);

struct KernelResources {
  std::string name;  ///< Mangled.
  int registers = 0;
  int spill_bytes = 0;  ///< Stored by the kernel and by the functions that it calls.
  int stack_bytes = 0;
  int shared_bytes = 0;                       ///< Static only.
  std::vector<std::string> spilling_callees;  ///< Mangled.
};

std::vector<KernelResources> read_ptxas_log(std::istream& text);

}  // namespace craton::nvcc
