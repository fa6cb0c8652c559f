// A folder with two small recipes in it: hills.toml, a plane, and globe.toml.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/paint.h"
#include "tests/support/shell.h"

namespace craton::test {

using nlohmann::json;

class TilesTest : public ShellTest {
 protected:
  TilesTest() {
    const std::string ground = R"(
      [[layer]]
      name = "hills"
      wavelength = 700
      octaves = 7
      amplitude = 90)" + std::string(grass_and_sand);
    write("hills.toml", "[surface]\nshape = 'plane'\nsize = 1000" + ground);
    write("globe.toml", "[surface]\nshape = 'sphere'\nradius = 1000" + ground);
  }

  json tiles(const std::string& arguments) {
    return json::parse(output_of("craton tiles --json " + arguments));
  }
  [[nodiscard]] json read_json(const std::string& name) const { return json::parse(read(name)); }

  /// Hidden files and empty folders count too.
  void expect_same_folders(const std::string& first, const std::string& second) {
    EXPECT_EQ(run("diff -r " + first + ' ' + second + " 2>&1").out, "");
  }

  int64_t count_files(const std::string& folder, const std::string& pattern) {
    return std::stoll(output_of("find " + folder + " -type f -name '" + pattern + "' | wc -l"));
  }

  /// A line of script that waits for a file, unless the process `$job` ends first.
  static std::string until_there_is(const std::string& file) {
    return "\nwhile [[ ! -e " + file + " ]] && kill -0 $job; do sleep 0.002; done\n";
  }
};

}  // namespace craton::test
