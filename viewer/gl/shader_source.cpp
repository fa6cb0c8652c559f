#include "viewer/gl/shader_source.h"

#include <algorithm>
#include <initializer_list>

#include "host/base/error.h"

namespace craton::gl {
namespace {

struct ShaderFile {
  std::string_view name;
  std::string_view text;
};

const ShaderFile& find_shader_file(std::string_view name) {
  static const std::initializer_list<ShaderFile> files = {
#include "shaders.inc"
  };
  const auto* file = std::ranges::find(files, name, &ShaderFile::name);
  if (file == files.end()) fail_system("there is no shader named {}", name);
  return *file;
}

// NOLINTNEXTLINE(misc-no-recursion): each file is entered at most once.
void expand(std::string_view name, std::string_view preamble, ShaderSource& source) {
  if (std::ranges::count(source.files, name) != 0) return;
  const ShaderFile& file = find_shader_file(name);
  const size_t index = source.files.size();
  source.files.push_back(file.name);
  if (index != 0) source.text += fmt::format("#line 1 {}\n", index);

  std::string_view rest = file.text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (line.starts_with("#include")) {
      const size_t start = line.find('"') + 1;
      expand(line.substr(start, line.find('"', start) - start), {}, source);
    } else if (line.starts_with("#version")) {
      source.text += fmt::format("{}\n{}\n", line, preamble);
    } else if (!line.starts_with("#extension GL_GOOGLE_include_directive")) {
      source.text.append(line).push_back('\n');
      continue;
    }
    source.text += fmt::format("#line {} {}\n", number + 1, index);
  }
}

}  // namespace

ShaderSource load_shader_source(std::string_view name, std::string_view preamble) {
  ShaderSource source;
  expand(name, preamble, source);
  return source;
}

}  // namespace craton::gl
