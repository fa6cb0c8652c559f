// Checks CUDA's sharing of OpenGL buffers, by running the viewer.
#pragma once

#include <filesystem>
#include <string>

namespace craton::cli {

struct CheckResult {
  bool passed = true;  ///< Also if it was skipped, which the text then says.
  std::string text;
};

/// Has `viewer` draw one picture from the CPU's chunks and one from that GPU's, and compares them.
CheckResult check_interop(const std::filesystem::path& viewer, int device);

}  // namespace craton::cli
