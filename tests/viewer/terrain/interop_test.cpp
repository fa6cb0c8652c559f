// Kernels on the stand-in, writing into real OpenGL buffers.
#include <utility>

#include "cuda/runtime/gl_interop.h"
#include "host/lod/chunk_maker.h"
#include "tests/standin/control.h"
#include "tests/viewer/terrain/terrain_stage.h"

namespace craton::testing {
namespace {

using ::testing::HasSubstr;

size_t gl_buffer_size(unsigned buffer) {
  GLint64 bytes = 0;
  if (glIsBuffer(buffer) != 0) glGetNamedBufferParameteri64v(buffer, GL_BUFFER_SIZE, &bytes);
  return static_cast<size_t>(bytes);
}

constexpr standin::GlDriver real_opengl{
    .size = gl_buffer_size,
    .read = [](unsigned buffer, size_t bytes,
               void* to) { glGetNamedBufferSubData(buffer, 0, bytes, to); },
    .write = [](unsigned buffer, size_t bytes,
                const void* from) { glNamedBufferSubData(buffer, 0, bytes, from); }};

class Interop : public TerrainStage {
 protected:
  Interop() { settings.memory_bytes = size_t{43} << 20U; }

  std::vector<uint8_t> picture_by(BackendKind backend) {
    show(terrain_, backend);
    return picture(camera_over(terrain_, {1, 0.8, 0.9}, 2500, -70));
  }

 private:
  Terrain terrain_{hills(3000, 2000, 4)};
};

TEST_F(Interop, GivesTheCpusPictureWithNoVertexOnTheHost) {
  const std::vector<uint8_t> expected = picture_by(BackendKind::cpu);
  const standin::ScopedSettings sharing({.opengl = &real_opengl});
  const standin::Counts before = standin::counts();
  EXPECT_EQ(picture_by(BackendKind::cuda), expected);
  EXPECT_THAT(renderer->backend_description(), HasSubstr("writing into OpenGL buffers"));

  const size_t chunks = renderer->statistics().chunks_made;
  EXPECT_GT(chunks, 6);
  EXPECT_LT(standin::counts().downloaded_bytes - before.downloaded_bytes, 600 * chunks);
  EXPECT_EQ(standin::counts().launches_that_delay_opengl, before.launches_that_delay_opengl);
  renderer.reset();
  EXPECT_EQ(standin::counts().alive, before.alive);
}

class StoreInOpenGl final : public lod::ChunkStore {
 public:
  void upload(const lod::FinishedChunk& /*chunk*/, const lod::ChunkData& /*data*/) override {}
  [[nodiscard]] lod::SharedBuffers shared_buffers() const override {
    return {buffers_[0].id(), buffers_[1].id(), buffers_[2].id()};
  }

 private:
  std::array<gl::Buffer, 3> buffers_{gl::make_buffer(64, nullptr), gl::make_buffer(64, nullptr),
                                     gl::make_buffer(64, nullptr)};
};

TEST_F(Interop, TakesTheGpuThatDrawsUnlessOneIsNamed) {
  const standin::ScopedSettings second({.devices = 2, .opengl = &real_opengl, .opengl_device = 1});
  StoreInOpenGl store;
  EXPECT_THAT(lod::make_chunk_maker({.any_device = true}, store)->description(),
              HasSubstr("writing into OpenGL buffers"));
  EXPECT_THAT(lod::make_chunk_maker({}, store)->description(), HasSubstr("pinned memory"));
}

TEST_F(Interop, FallsBackToPinnedMemoryAndSaysSo) {
  const std::vector<uint8_t> expected = picture_by(BackendKind::cpu);
  EXPECT_EQ(picture_by(BackendKind::cuda), expected);
  EXPECT_THAT(renderer->backend_description(),
              AllOf(HasSubstr("pinned memory"), HasSubstr("cudaGraphicsGLRegisterBuffer")));
}

TEST_F(Interop, TheStandInMovesEachMappingAndHidesItFromOpenGL) {
  const standin::ScopedSettings sharing({.opengl = &real_opengl});
  const std::array<uint32_t, 2> words{1, 2};
  const gl::Buffer buffer = gl::make_buffer(sizeof words, words.data());
  const auto contents = [&] {
    std::array<uint32_t, 2> read{};
    real_opengl.read(buffer.id(), sizeof read, read.data());
    return read;
  };
  const gpu::GlBuffers shared({buffer.id()});
  const gpu::Stream stream;
  void* earlier = nullptr;
  for (int round = 0; round < 2; ++round) {
    shared.with_mapped(stream, [&](std::span<void* const> pointers) {
      EXPECT_NE(std::exchange(earlier, pointers[0]), pointers[0]);
      EXPECT_NE(contents()[1], 2);
      stream.zero(static_cast<uint32_t*>(pointers[0]), 1);
    });
    EXPECT_THAT(contents(), ::testing::ElementsAre(0, 2));
  }
}

}  // namespace
}  // namespace craton::testing
