// Small terrains, and an empty folder to export them into.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "craton/export.h"
#include "craton/recipe_io.h"
#include "tests/support/paint.h"
#include "tests/support/shell.h"

namespace craton::test {

inline std::string all_of(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

class ExportTest : public ShellTest {
 protected:
  static Terrain hills(const std::string& surface = "shape = 'plane'\nsize = 1000") {
    return Terrain(parse_recipe("[surface]\n" + surface + R"(
      [biome_map]
      wavelength = 400
      [[biome]]
      name = "dry"
      [[biome]]
      name = "wet"
      [[layer]]
      name = "hills"
      wavelength = 700
      octaves = 3
      amplitude = 60)" + grass_and_sand));
  }
  static Terrain globe() { return hills("shape = 'sphere'\nradius = 1000"); }

  /// 3 by 2 samples, 10 m apart. Its corners are 10 and 30 in the north, 170 and 250 in the south.
  Terrain corners() {
    write("corners.f32", bytes_of<float>({10, 20, 30, 170, 200, 250}));
    return Terrain(load_source(path("corners.f32").string(), {.spacing = 10, .input_size{{3, 2}}}));
  }

  ExportReport save(const Terrain& terrain, const std::string& name, ExportOptions options = {}) {
    options.output = path(name);
    return export_terrain(terrain, options);
  }
};

}  // namespace craton::test
