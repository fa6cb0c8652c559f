#include "host/cli/commands.h"

int main(int argc, char** argv) {
  const craton::cli::Command program{
      .name = "craton",
      .summary = "Craton turns a short recipe into terrain, with the same bits on a GPU and a CPU.",
      .examples = R"(
        craton export earth -o earth.glb
        craton export alps -o alps.r16 --for unity
        craton presets islands > my-islands.toml
        echo 46.5,8 | craton sample earth)",
  };
  return craton::cli::run_program(program, argc, argv, craton::cli::all_commands());
}
