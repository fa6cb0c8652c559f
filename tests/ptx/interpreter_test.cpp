// The interpreter itself, on PTX that is written by hand.
#include <cmath>
#include <cstring>

#include <gmock/gmock.h>

#include "tests/ptx/interpreter/machine.h"
#include "tests/ptx/interpreter/memory.h"

namespace craton::ptx {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct Result {
  std::vector<uint32_t> words;
  Counts counts;
};

/// Runs one thread block with a word of memory for each thread. `body` starts with the thread's
/// index in %r0 and its word's address in %rd0, and what it leaves in %r1 is stored there.
Result run(const std::string& body, unsigned threads = 1, Schedule schedule = Schedule::together) {
  Machine machine(parse(R"(
    .version 8.0
    .target sm_75
    .visible .entry kernel(.param .u64 words) .maxntid 64, 1, 1 {
      .reg .pred %p<2>;
      .reg .b32 %r<4>;
      .reg .b64 %rd<3>;
      .shared .align 4 .b8 common[256];
      .local .align 4 .b8 own[8];
      ld.param.u64 %rd0, [words];
      mov.u32 %r0, %tid.x;
      mad.wide.u32 %rd0, %r0, 4, %rd0;
    )" + body + R"(
      st.global.u32 [%rd0], %r1;
      ret;
    })"));
  Result result{std::vector<uint32_t>(threads)};
  const size_t bytes = threads * sizeof(uint32_t);
  uint64_t address = allocate(bytes);
  void* arguments[] = {&address};
  machine.run(machine.module().functions.at(0), {{1, 1, 1}, {threads, 1, 1}, arguments, schedule},
              result.counts);
  std::memcpy(result.words.data(), find_global(address, bytes), bytes);
  release(address);
  return result;
}

uint32_t word_after(const std::string& body) {
  return run(body).words[0];
}

void expect_fault(const std::string& body, const std::string& message, unsigned threads = 1) {
  EXPECT_THAT([&] { run(body, threads); }, ThrowsMessage<Fault>(HasSubstr(message))) << body;
}

TEST(PtxInterpreter, FmaRoundsOnceAndMulThenAddTwice) {
  // (1 + 2^-12)^2 is 1 + 2^-11 + 2^-24, and a float has no room for the last term.
  const std::string x = "0f3F800800, 0f3F800800";
  EXPECT_EQ(std::bit_cast<float>(word_after("fma.rn.f32 %r1, " + x + ", 0fBF800000;")),
            0x1p-11f + 0x1p-24f);
  EXPECT_EQ(std::bit_cast<float>(
                word_after("mul.rn.f32 %r1, " + x + "; add.rn.f32 %r1, %r1, 0fBF800000;")),
            0x1p-11f);
}

TEST(PtxInterpreter, FollowsPtxWhereCppDiffers) {
  EXPECT_EQ(word_after("cvt.rzi.s32.f32 %r1, 0f7F000000;"), INT32_MAX);
  EXPECT_EQ(word_after("cvt.rzi.s32.f32 %r1, 0f7FC00000;"), 0);
  EXPECT_EQ(word_after("shl.b32 %r1, 1, 32;"), 0);
  EXPECT_EQ(word_after("shr.s32 %r1, -8, 40;"), UINT32_MAX);
  EXPECT_EQ(word_after("min.f32 %r1, 0f00000000, 0f80000000;"), 0x80000000);
  EXPECT_EQ(word_after("max.f32 %r1, 0f3F800000, 0f7FC00000;"), 0x3f800000);
}

TEST(PtxInterpreter, RefusesWhatItDoesNotKnow) {
  expect_fault("sin.approx.f32 %r1, %r0;", "unknown PTX `sin.approx.f32`");
  expect_fault("add.rn.ftz.f32 %r1, %r0, %r0;", "unknown PTX `add.rn.ftz.f32`");
  expect_fault("add.s32 %r1, %r0;", "unknown PTX `add.s32`");
  expect_fault("mov.u32 %r1, %clock;", "unknown PTX `%clock`");
  expect_fault("bra nowhere;", "unknown PTX `nowhere`");
}

TEST(PtxInterpreter, StopsAtABadAccess) {
  // Only the last thread overruns, after others have found the allocation.
  expect_fault("ld.global.u32 %r1, [%rd0+4];",
               "byte 32 of an allocation, which has 32: ld.global.u32 in kernel, by thread 7", 8);
  expect_fault("st.global.u32 [%rd0+-4], %r0;", "out of bounds: byte -4");
  expect_fault("ld.global.u32 %r1, [%rd0+2];", "misaligned", 2);
  expect_fault("ld.shared.u32 %r1, [common+256];", "byte 256 of common");
  expect_fault("st.local.u32 [own+8], %r0;", "byte 8 of own");
  expect_fault("ld.local.u32 %r1, [common];", "wrong space");
  expect_fault("st.param.u64 [words], %rd0;", "store to a kernel's parameter");
  expect_fault("ld.u32 %r1, [4096];", "not a device pointer");

  const uint64_t freed = allocate(4);
  release(freed);
  expect_fault("ld.global.u32 %r1, [" + std::to_string(freed) + "];", "freed memory");
  EXPECT_THROW(release(freed), Fault);
}

TEST(PtxInterpreter, FreshMemoryHoldsJunk) {
  for (const char* load :
       {"ld.global.u32 %r1, [%rd0];", "ld.shared.u32 %r1, [common];", "ld.local.u32 %r1, [own];"}) {
    EXPECT_TRUE(
        std::isnan(std::bit_cast<float>(word_after(std::string("mov.u32 %r1, 0;") + load))));
  }
}

TEST(PtxInterpreter, RefusesMoreThreadsThanTheKernelAllows) {
  expect_fault("", "would refuse", 65);
}

/// Each thread writes its index to shared memory, and reads that of thread `index ^ partner`.
std::string exchange(const std::string& barrier, int partner) {
  return "mad.lo.u32 %r2, %r0, 4, common; st.shared.u32 [%r2], %r0;" + barrier +
         "xor.b32 %r3, %r0, " + std::to_string(partner) +
         "; mad.lo.u32 %r2, %r3, 4, common; ld.shared.u32 %r1, [%r2];";
}

TEST(PtxInterpreter, WarpsWaitAtABarrier) {
  EXPECT_EQ(run(exchange("bar.sync 0;", 32), 64).words[5], 37);
  EXPECT_NE(run(exchange("", 32), 64).words[5], 37);
}

TEST(PtxInterpreter, LanesApartExposeAMissingSyncwarp) {
  EXPECT_THAT(run(exchange("", 1), 2).words, ElementsAre(1, 0));
  EXPECT_THAT(run(exchange("", 1), 2, Schedule::apart).words, ElementsAre(1, UINT32_MAX));
  EXPECT_THAT(run(exchange("bar.warp.sync -1;", 1), 2, Schedule::apart).words, ElementsAre(1, 0));
}

TEST(PtxInterpreter, StopsAtADeadlock) {
  expect_fault("setp.eq.u32 %p0, %r0, 0; @%p0 bar.sync 0; @!%p0 bar.warp.sync -1;", "deadlock", 2);
}

TEST(PtxInterpreter, CountsLanesThatDivergeAndRejoin) {
  const Result result = run(R"(
      setp.ne.u32 %p0, %r0, 0;
      @%p0 bra joined;
      add.rn.f64 %rd1, %rd0, %rd0;
      mul.rn.f64 %rd1, %rd1, %rd1;
    joined:
      cvt.rn.f32.u32 %r2, %r0;
      shfl.sync.bfly.b32 %r1, %r0, 3, 31, -1;)",
                            4);
  EXPECT_THAT(result.words, ElementsAre(3, 2, 1, 0));
  // FP32, FP64, integer, move, branch, memory, parameter and sync, with `run`'s own five.
  EXPECT_THAT(result.counts.by_kind, ElementsAre(4, 2, 4, 8, 8, 4, 4, 4));
  EXPECT_EQ(result.counts.warp_instructions, 11);
  EXPECT_EQ(result.counts.with_one_lane, 2);
}

}  // namespace
}  // namespace craton::ptx
