#include "viewer/document/sculpt_tool.h"

#include <algorithm>

#include "viewer/camera/pose.h"

namespace craton::viewer {

std::optional<glm::dvec2> SculptTool::pixel_of(const std::array<double, 2>& place) const {
  const glm::dvec3 point = ground_.at_altitude(point_at(ground_, place), 0);
  const glm::dvec3 toward = point - camera_.position;
  const double depth = glm::dot(toward, camera_.forward());
  if (depth <= 0 ||
      (ground_.is_sphere() && glm::dot(glm::normalize(toward), ground_.up(point)) > 0.02 &&
       glm::length(toward) > 0.05 * ground_.radius))
    return std::nullopt;
  return glm::dvec2(camera_.width, camera_.height) / 2.0 +
         glm::dvec2(glm::dot(toward, camera_.right()), -glm::dot(toward, camera_.up())) *
             (camera_.focal_pixels() / depth);
}

std::optional<std::array<double, 2>> SculptTool::place_under(glm::dvec2 pixel) const {
  const glm::dvec2 offset =
      (pixel - glm::dvec2(camera_.width, camera_.height) / 2.0) / camera_.focal_pixels();
  const glm::dvec3 ray =
      glm::normalize(camera_.forward() + camera_.right() * offset.x - camera_.up() * offset.y);
  const std::optional<double> distance =
      ground_.trace(camera_.position, ray, 50 * ground_.altitude(camera_.position) + 2e4);
  if (!distance) return std::nullopt;
  const glm::dvec3 point = camera_.position + ray * *distance;
  std::array<double, 2> place = viewpoint_of(ground_, {point, ground_.north(point)}).place;
  // Short numbers keep the recipe readable.
  const double steps = ground_.is_sphere() ? 1e7 : 1e3;
  for (double& number : place) number = std::round(number * steps) / steps;
  return place;
}

std::optional<size_t> SculptTool::point_near(const Sculpt& sculpt, glm::dvec2 pixel,
                                             double reach) const {
  std::optional<size_t> nearest;
  for (size_t i = 0; i < sculpt.points.size(); ++i) {
    const std::optional<glm::dvec2> handle = pixel_of(sculpt.points[i]);
    if (!handle || glm::distance(*handle, pixel) > reach) continue;
    reach = glm::distance(*handle, pixel);
    nearest = i;
  }
  return nearest;
}

std::optional<size_t> SculptTool::add_point(Sculpt& sculpt, glm::dvec2 pixel, double reach) const {
  const std::optional<std::array<double, 2>> place = place_under(pixel);
  if (!place) return std::nullopt;
  size_t index = sculpt.points.size();
  for (size_t i = 1; i < sculpt.points.size(); ++i) {
    const std::optional<glm::dvec2> from = pixel_of(sculpt.points[i - 1]);
    const std::optional<glm::dvec2> to = pixel_of(sculpt.points[i]);
    if (!from || !to || *from == *to) continue;
    const double along = glm::dot(pixel - *from, *to - *from) / glm::dot(*to - *from, *to - *from);
    if (along > 0 && along < 1 && glm::distance(glm::mix(*from, *to, along), pixel) < reach)
      index = i;
  }
  if (std::vector<double>& heights = sculpt.height;
      heights.size() > 1 && heights.size() == sculpt.points.size()) {
    const double height = (heights[index - 1] + heights[std::min(index, heights.size() - 1)]) / 2;
    heights.insert(heights.begin() + static_cast<ptrdiff_t>(index), height);
  }
  sculpt.points.insert(sculpt.points.begin() + static_cast<ptrdiff_t>(index), *place);
  return index;
}

void SculptTool::move_point(Sculpt& sculpt, size_t index, glm::dvec2 pixel) const {
  sculpt.points.at(index) = place_under(pixel).value_or(sculpt.points.at(index));
}

void SculptTool::remove_point(Sculpt& sculpt, size_t index) {
  if (sculpt.height.size() > std::max<size_t>(index, 1))
    sculpt.height.erase(sculpt.height.begin() + static_cast<ptrdiff_t>(index));
  sculpt.points.erase(sculpt.points.begin() + static_cast<ptrdiff_t>(index));
}

}  // namespace craton::viewer
