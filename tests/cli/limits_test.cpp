// Input past a stated limit is refused for that reason, in a process that has only 1 GB.
#include "tests/support/shell.h"

namespace craton::test {
namespace {

class Limits : public ShellTest {
 protected:
  void expect_refused_in_1_gb(const std::string& command,
                              std::initializer_list<std::string_view> parts) {
    const std::set<std::string> before = files();
#ifdef CRATON_SANITIZED
    expect_refused(command, parts);
#else
    // A GPU's driver maps more than that as it starts.
    expect_refused("export CUDA_VISIBLE_DEVICES=; ulimit -v 976562; " + command, parts);
#endif
    EXPECT_EQ(files(), before) << command;
  }

  void expect_file_refused(const std::string& name, const std::string& bytes,
                           std::string_view cause) {
    write(name, bytes);
    expect_refused_in_1_gb("craton export -o out.f32 " + name, {cause});
  }
};

TEST_F(Limits, OfHeightmaps) {
  using namespace std::string_literals;
  constexpr std::string_view cause = "claims 100000 x 100000 samples, past the limit";
  expect_file_refused("a.asc", "ncols 100000\nnrows 100000\n1", cause);

  // A header with its checksum, and the start of the data.
  expect_file_refused("a.png",
                      "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\x01\x86\xa0\0\x01\x86\xa0\x10\0\0\0\0"
                      "\xdd\xa9\x88\x57\0\0\0\x10IDAT"s,
                      cause);

  // Width, height, and the offset and length of one strip.
  const std::vector<uint32_t> tags{0x40100, 1, 100000,  0x40101, 1, 100000, 0x40111,
                                   1,       8, 0x40117, 1,       8, 0};
  expect_file_refused("a.tif", "II*\0\x08\0\0\0\x04\0"s + bytes_of(tags), cause);

  output_of("for e in exr r16; do craton export alps --resolution 2 -o a.$e; done");
  std::string exr = read("a.exr");
  exr.replace(exr.find("dataWindow") + 29, 8, bytes_of<int32_t>({99999, 99999}));
  expect_file_refused("a.exr", exr, cause);

  output_of(R"(sed -i -E 's/("width"|"height"): 2/\1: 100000/' a.r16.json)");
  expect_file_refused("a.r16", read("a.r16"), cause);
  write("a.r16.json", R"({"format": "craton-raster", "a": )" + std::string(900000, '['));
  expect_file_refused("a.r16", read("a.r16"), "nested");
}

TEST_F(Limits, OfText) {
  expect_file_refused("a.toml", "a = " + std::string(900000, '['), "nested over 16 deep");
  expect_refused_in_1_gb("craton export -o out.f32 /dev/zero", {"1 MiB"});
  expect_refused_in_1_gb("craton sample alps < /dev/zero", {"one point a line"});
}

TEST_F(Limits, OfJobs) {
  const auto refused = [&](const std::string& arguments, std::string_view cause) {
    expect_refused_in_1_gb("craton " + arguments, {cause});
  };
  refused("export alps -o a.png --resolution 1048578", "from 2 to 1048577");
  refused("export alps -o a.glb --resolution 100000", "holds at most");
  refused("export alps -o a.glb --resolution 1000000 --max-error 1", "holds at most");
  refused("export alps -o a.glb --resolution 1000000 --max-triangles 1000", "at least 488281250");
  refused("export alps -o a.glb --texture-size 100000", "from 2 to 16384");
  refused("voxels caves -o a.vox --box 0,0,0,1e4,1e4,1e4", "can take at most");
  refused("voxels caves -o a.glb --box 0,0,0,1e4,1e4,1e4", "can take at most");
  refused("voxels caves -o a.npy --box 0,0,0,1e6,1e6,1e6", "at most 65536");
  refused("tiles alps -o t --grid 2000000", "from 1 to 1048576");
  refused("tiles earth -o t --format 3dtiles --depth 24", "free");
}

}  // namespace
}  // namespace craton::test
