#include "host/cli/interop_check.h"

#include <fstream>
#include <iterator>

#include "host/base/process.h"

namespace craton::cli {

CheckResult check_interop(const std::filesystem::path& viewer, int device) {
  if (!std::filesystem::exists(viewer)) {
    return {true, "Skipped: there is no " + viewer.filename().string() + " beside this program.\n"};
  }
  const PrivateFolder folder;
  std::vector<std::string> pictures;
  std::string backend_line;
  for (const std::string backend : {"cpu", "cuda"}) {
    const std::filesystem::path file = folder.path() / (backend + ".png");
    const ProgramResult run =
        run_to_end(viewer, {"toy-planet", "--size", "640x360", "--backend", backend, "--device",
                            std::to_string(device), "--screenshot", file.string()});
    if (!run.succeeded) return {false, "FAILED with --backend " + backend + ":\n" + run.output};
    std::ifstream picture(file, std::ios::binary);
    pictures.emplace_back(std::istreambuf_iterator<char>(picture),
                          std::istreambuf_iterator<char>());
    const size_t start = run.output.rfind("backend ");
    backend_line = run.output.substr(start == std::string::npos ? 0 : start);
  }
  if (pictures[0].empty() || pictures[0] != pictures[1]) {
    return {false, "FAILED: the picture differs from the CPU's.\n" + backend_line};
  }
  if (backend_line.find("writing into OpenGL buffers") == std::string::npos) {
    return {false, "FAILED: the picture is right, but no buffer was shared.\n" + backend_line};
  }
  return {true, "The picture is the same as the CPU's.\n" + backend_line};
}

}  // namespace craton::cli
