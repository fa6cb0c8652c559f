#include "tests/bench/mesh/hmm.h"

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include <png.h>
#include <sys/resource.h>
#include <unistd.h>

#include "host/base/error.h"

namespace craton::test {
namespace {

double children_cpu_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

}  // namespace

Hmm::Hmm(const std::filesystem::path& program, const HeightGrid& grid)
    : program_(std::filesystem::absolute(program)),
      image_(std::filesystem::temp_directory_path() / fmt::format("bench_mesh_{}.png", getpid())) {
  const std::vector<uint16_t> levels(grid.samples.begin(), grid.samples.end());
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = grid.width;
  image.height = grid.height;
  image.format = PNG_FORMAT_LINEAR_Y;
  if (png_image_write_to_file(&image, image_.c_str(), 0, levels.data(), 0, nullptr) == 0) {
    fail_system("{}: {}", image_.string(), image.message);
  }
}

Hmm::~Hmm() {
  std::error_code ignored;
  std::filesystem::remove(image_, ignored);
}

Meshing Hmm::run(double share) const {
  // The paths go by way of the environment, so that the shell reads nothing in them.
  setenv("HMM_PROGRAM", program_.c_str(), 1);
  setenv("HMM_IMAGE", image_.c_str(), 1);
  const std::string command =
      fmt::format(R"(exec "$HMM_PROGRAM" -z 1 -e {} "$HMM_IMAGE" /dev/null)", share);

  const double cpu_before = children_cpu_seconds();
  const auto started = std::chrono::steady_clock::now();
  FILE* output = popen(command.c_str(), "r");
  if (output == nullptr) fail_system("{} did not start", program_.string());
  Meshing result;
  for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), output) != nullptr;) {
    std::sscanf(line.data(), "triangulating... %lf", &result.seconds);
    std::sscanf(line.data(), " triangles = %lf", &result.triangles);
  }
  if (pclose(output) != 0 || result.triangles == 0) {
    fail_input("{} did not run as hmm does", program_.string());
  }
  // hmm times its stages by the clock, which runs on while other programs have the core.
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - started;
  result.seconds *= (children_cpu_seconds() - cpu_before) / wall.count();
  return result;
}

}  // namespace craton::test
