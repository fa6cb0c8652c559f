// Rewords the library's messages for the command line.
#include <algorithm>
#include <utility>

#include "craton/error.h"
#include "host/cli/shell/console.h"

namespace craton::cli {
namespace {

/// Any other name gives its flag by rule: `max_error` is --max-error.
constexpr std::pair<std::string_view, std::string_view> irregular_names[]{
    {"output", "-o"},
    {"engine", "--for"},
    {"encoding", "--output-encoding"},
    {"output.height_range", "--output-height-range"},
    {"instruction_set", "--isa"},
    {"voxel_size", "--voxel"},
    {"pyramid", "3dtiles"},
    {"make_tiles", "craton tiles"},
    {"export_voxels", "craton voxels"},
};

std::string flag_for(std::string_view name) {
  for (const auto& [irregular, flag] : irregular_names) {
    if (name == irregular) return std::string(flag);
  }
  std::string flag = std::string("--").append(name.substr(name.rfind('.') + 1));
  std::ranges::replace(flag, '_', '-');
  return flag;
}

}  // namespace

std::string with_flags(std::string_view marked) {
  return spell_options(marked, flag_for);
}

}  // namespace craton::cli
