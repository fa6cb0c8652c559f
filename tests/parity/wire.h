// How arrays travel between a test and a stage runner: a count, then the bytes as they are. The
// layouts agree on x86-64 and AArch64.
#pragma once

#include <cstdint>
#include <cstdio>
#include <vector>

namespace craton::parity {

template <class Array>
void send(std::FILE* file, const Array& values) {
  const uint64_t count = values.size();
  std::fwrite(&count, sizeof count, 1, file);
  if (count > 0) std::fwrite(values.data(), sizeof *values.data(), count, file);
}

/// Empty at the end of the file.
template <class T>
std::vector<T> receive(std::FILE* file) {
  uint64_t count = 0;
  if (std::fread(&count, sizeof count, 1, file) != 1 || count == 0) return {};
  std::vector<T> values(count);
  values.resize(std::fread(values.data(), sizeof(T), count, file));
  return values;
}

}  // namespace craton::parity
