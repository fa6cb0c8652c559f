// Takes the PTX out of the fat binary that nvcc embeds in each object file.
#pragma once

#include <string>

namespace craton::ptx {

/// `wrapper` is the argument of __cudaRegisterFatBinary. Returns the PTX of the first architecture
/// that has any, or "" if the file was built for real architectures only.
std::string embedded_ptx(const void* wrapper);

}  // namespace craton::ptx
