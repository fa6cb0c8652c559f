#include "viewer/scene/volume_renderer.h"

#include <algorithm>

#include "viewer/gl/texture_units.h"

namespace craton::viewer {
namespace {

glm::ivec3 size_of(const VoxelBox& block) {
  return {block.range.size[0], block.range.size[1], block.range.size[2]};
}

}  // namespace

VolumeRenderer::VolumeRenderer(int samples)
    : pass_("volume.frag", "#define SAMPLES " + std::to_string(samples) + "\n") {}

void VolumeRenderer::set_block(const std::shared_ptr<const VoxelBox>& block) {
  if (block == block_) return;
  const glm::ivec3 size = size_of(*block);
  voxels_ = gl::make_texture(GL_TEXTURE_3D, GL_R8UI, size, {.filter = GL_NEAREST});
  glTextureSubImage3D(voxels_.id(), 0, 0, 0, 0, size.x, size.y, size.z, GL_RED_INTEGER,
                      GL_UNSIGNED_BYTE, block->voxels.data());

  std::vector<std::array<uint8_t, 3>> colors(block->materials.size());
  std::ranges::transform(block->materials, colors.begin(), &VoxelMaterial::color);
  const auto count = static_cast<int>(colors.size());
  palette_ = gl::make_texture(GL_SRGB8_ALPHA8, {count, 1}, {.filter = GL_NEAREST});
  glTextureSubImage2D(palette_.id(), 0, 0, 0, count, 1, GL_RGB, GL_UNSIGNED_BYTE, colors.data());
  block_ = block;
}

void VolumeRenderer::draw(const Camera& camera, glm::dvec3 to_sun, const ClipPlane& cut,
                          double exposure) const {
  const auto& [corner, metres] = block_->box;
  glm::vec3 shown(size_of(*block_));
  const double voxel_size = metres[0] / shown.x;
  float& length = shown[static_cast<int>(cut.axis)];
  length = std::max(std::round(length * cut.share), 1.0F);

  const glm::dvec2 size(camera.width, camera.height);
  const glm::dvec2 half = size / (2 * camera.focal_pixels());
  const glm::dvec3 eye = camera.position - glm::dvec3(corner[0], corner[1], corner[2]);
  pass_.set("shown_size", shown);
  pass_.set("eye", glm::vec3(eye / voxel_size));
  pass_.set("to_sun", glm::vec3(to_sun));
  pass_.set("pixel_size", glm::vec2(1.0 / size));
  pass_.set("exposure", std::exp2(exposure));
  pass_.set("view_axes",
            glm::mat3(camera.right() * half.x, camera.up() * half.y, camera.forward()));
  glBindTextureUnit(gl::inputs_unit, voxels_.id());
  glBindTextureUnit(gl::inputs_unit + 1, palette_.id());

  // In bands, so that no one draw of a large picture outlasts a GPU's watchdog.
  const int band = std::max((1 << 20) / camera.width, 1);
  glEnable(GL_SCISSOR_TEST);
  for (int row = 0; row < camera.height; row += band) {
    glScissor(0, row, camera.width, band);
    pass_.draw();
    glFlush();
  }
  glDisable(GL_SCISSOR_TEST);
}

}  // namespace craton::viewer
