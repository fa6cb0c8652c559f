// A game server's use: build a recipe in code, find the ground under a player with the same bits
// as on the client's GPU, and make a collision mesh around them.
#include <cstdio>

#include <craton/craton.h>

int main() try {
  craton::Recipe recipe;
  recipe.seed = 7;
  recipe.layers = {{.name = "hills", .wavelength = 2000, .octaves = 8, .amplitude = 150}};
  const craton::Terrain terrain(recipe);

  const craton::Point player{120, 0, -45};
  const craton::Sample ground = terrain.sample({&player, 1}).front();
  std::printf("height %.9g m, slope %.1f degrees\n", ground.height, ground.slope);

  const craton::Mesh collider = craton::make_mesh(
      terrain, {.resolution = craton::Resolution{129},
                .region = craton::Region{player[0] - 64, player[2] - 64, 128, 128},
                .compaction = {.max_error = 0.05}});
  std::printf("collider of %zu triangles, within %.3f m\n", collider.indices.size() / 3,
              collider.report.measured_error);
} catch (const craton::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
