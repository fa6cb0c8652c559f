// Reads the manual, for tests that keep it true. The target must define CRATON_SOURCE_DIR.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/base/decode.h"

namespace craton::test {

inline std::string manual_page(const std::filesystem::path& path) {
  return read_text_file(std::filesystem::path(CRATON_SOURCE_DIR) / path, size_t{1} << 20);
}

/// The text of each fenced block in that language.
inline std::vector<std::string> code_blocks(const std::string& page, const std::string& language) {
  const std::string fence = "```" + language + "\n";
  std::vector<std::string> blocks;
  for (size_t at = page.find(fence); at != std::string::npos; at = page.find(fence, at)) {
    at += fence.size();
    blocks.push_back(page.substr(at, page.find("```", at) - at));
  }
  return blocks;
}

}  // namespace craton::test
