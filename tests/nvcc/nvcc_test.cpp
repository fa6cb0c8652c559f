// What nvcc made of the kernels. The stand-in sees none of this.
#include <algorithm>
#include <fstream>
#include <sstream>

#include <gmock/gmock.h>

#include "tests/nvcc/ptx.h"
#include "tests/nvcc/sass.h"

namespace craton::nvcc {
namespace {

std::vector<PtxFunction> all_functions() {
  std::vector<PtxFunction> all;
  for (const std::string& stem : kernel_files()) {
    std::ifstream text(stem + ".ptx");
    const std::vector<PtxFunction> functions = read_ptx(text);
    EXPECT_FALSE(functions.empty()) << stem;
    all.insert(all.end(), functions.begin(), functions.end());
  }
  return all;
}

/// Float arithmetic with no rounding mode, which ptxas is free to fuse.
int fusable(const PtxFunction& function) {
  return function.count("mul.f32") + function.count("mul.f64") + function.count("mad.f");
}

TEST(Nvcc, EveryFloatOperationRoundsAsOnTheCpu) {
  for (const PtxFunction& function : all_functions()) {
    SCOPED_TRACE(readable_name(function.name));
    EXPECT_EQ(function.count(".approx"), 0);
    EXPECT_EQ(function.count(".full"), 0);
    EXPECT_EQ(function.count(".ftz"), 0);
    EXPECT_EQ(fusable(function), 0);
  }
}

TEST(Nvcc, NoKernelIsEmpty) {
  int kernels = 0;
  for (const PtxFunction& function : all_functions()) {
    if (!function.is_kernel || !function.name.starts_with("_ZN6craton")) continue;
    ++kernels;
    // A store through a pointer of unknown space is "st." and a width. A callee may store too.
    const int stores = function.count("st.global") + function.count("atom.") +
                       function.count("st.u") + function.count("st.f") + function.count("st.v") +
                       function.count("call");
    EXPECT_GT(stores, 0) << readable_name(function.name);
  }
  EXPECT_GE(kernels, 6);
}

TEST(Nvcc, OctaveLoopsHaveNoDoublePrecision) {
  int loops = 0;
  for (const PtxFunction& function : all_functions()) {
    const std::string name = readable_name(function.name);
    if (!name.starts_with("sum_octaves") && !name.starts_with("sum_with_early_exit")) continue;
    ++loops;
    EXPECT_EQ(function.count(".f64"), 0) << readable_name(function.name);
    EXPECT_GT(function.count("fma.rn.f32"), 0) << readable_name(function.name);
  }
  EXPECT_GE(loops, 2 * (5 * 2 + 3))
      << "five noises in 2D and 3D and three for volumes, with and without a gradient";
}

std::vector<KernelResources> turing_kernels(std::initializer_list<std::string_view> files) {
  std::vector<KernelResources> all;
  for (const std::string& stem : kernel_files()) {
    if (std::ranges::count(files, stem.substr(stem.rfind('/') + 1)) == 0) continue;
    std::ifstream log(stem + ".sm_75.log");
    for (const KernelResources& kernel : read_ptxas_log(log)) all.push_back(kernel);
  }
  return all;
}

TEST(Nvcc, TerrainKernelsKeepToTheirRegistersAndSpillInNoSumOfOctaves) {
  const std::vector<KernelResources> kernels = turing_kernels({"plain", "terrain"});
  EXPECT_GE(kernels.size(), 7);
  for (const KernelResources& kernel : kernels) {
    const std::string name = readable_name(kernel.name);
    EXPECT_GT(kernel.registers, 0) << name;
    EXPECT_LE(kernel.registers, name.starts_with("plain_") ? 96 : 128) << name;
    for (const std::string& callee : kernel.spilling_callees) {
      EXPECT_FALSE(readable_name(callee).starts_with("sum_octaves")) << name << " " << callee;
    }
  }
}

TEST(Nvcc, TheProbeAsksForTheLargestStack) {
  const std::vector<KernelResources> probes = turing_kernels({"probe"});
  ASSERT_EQ(probes.size(), 1);
  for (const KernelResources& kernel : turing_kernels({"plain", "terrain"})) {
    EXPECT_LE(kernel.stack_bytes, probes[0].stack_bytes) << readable_name(kernel.name);
  }
}

TEST(NvccReaders, FindFaultsInPtx) {
  std::istringstream text(R"(.func  (.param .b32 result) _Z4slowIiEff
;
.visible .entry _ZN6craton12_GLOBAL__N_15emptyEv()
.maxntid 64, 1, 1
{
	@%p1 rcp.approx.ftz.f32 	%f1, %f2;
	mul.f32 	%f1, %f1, %f2;
	cvt.f64.f32 	%fd1, %f1;
})");
  const std::vector<PtxFunction> functions = read_ptx(text);
  ASSERT_EQ(functions.size(), 1);
  EXPECT_EQ(readable_name(functions[0].name), "empty");
  EXPECT_EQ(functions[0].block_threads, 64);
  EXPECT_EQ(functions[0].count(".approx"), 1);
  EXPECT_EQ(functions[0].count(".f64"), 1);
  EXPECT_EQ(fusable(functions[0]), 1);
}

TEST(NvccReaders, AddACalleesSpillsToItsKernel) {
  std::istringstream log(R"(ptxas info    : Compiling entry function 'kernel' for 'sm_75'
    704 bytes stack frame, 68 bytes spill stores, 100 bytes spill loads
ptxas info    : Used 96 registers, used 0 barriers, 512 bytes smem
ptxas info    : Function properties for callee
    0 bytes stack frame, 4 bytes spill stores, 4 bytes spill loads)");
  EXPECT_THAT(read_ptxas_log(log),
              testing::ElementsAre(
                  testing::FieldsAre("kernel", 96, 72, 704, 512, testing::ElementsAre("callee"))));
}

TEST(NvccReaders, CountTheShortestTurnOfALoop) {
  std::istringstream listing(R"($kernel$callee:
        /*0000*/       MOV R0, RZ ;
.L_x_0:
        /*0010*/       FFMA R1, R1, R1, R1 ;
        /*0020*/  @P0  BRA `(.L_x_1) ;
        /*0030*/       MUFU.RCP R1, R1 ;
.L_x_1:
        /*0040*/       IMAD.WIDE R2, R0, R0, RZ ;
        /*0050*/  @!P1 BRA `(.L_x_0) ;
        /*0060*/       RET.REL.NODEC R2 `(kernel) ;)");
  EXPECT_THAT(read_sass_loops(listing), testing::ElementsAre(testing::FieldsAre(
                                            "callee", InstructionCounts{1, 1, 0, 0, 2, 0}, false)));
}

}  // namespace
}  // namespace craton::nvcc
