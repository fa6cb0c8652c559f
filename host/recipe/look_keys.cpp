// The keys that only the viewer reads: they change how a terrain looks, and never its shape.
#include "host/recipe/field_access.h"
#include "host/recipe/quantities.h"

namespace craton {

std::span<const std::string_view> names_of(BuiltInTexture /*kind*/) {
  static constexpr std::array<std::string_view, 7> names{"none", "grass", "rock",  "sand",
                                                         "snow", "dirt",  "forest"};
  return names;
}

// clang-format off
Fields fields_of(Material& material) {
  constexpr Quantity strength{"", {0, 10}, {0, 2}};
  const bool has_image = !material.image.empty();
  return {
    Field("name", material.name, "What colour rules call it.").required(),
    Field("texture", material.texture, "A built-in texture, in place of the one that the name suggests."),
    Field("image", material.image, "A PNG or JPEG file that tiles, relative to the recipe."),
    Field("normal_image", material.normal_image, "The image's normal map, with green pointing up.").when(has_image),
    Field("tint", material.tint, "Whether the image varies the rules' colour, or replaces it.").when(has_image),
    Field("size", material.size, "The side of one repeat.", {"m", {1e-2, 1e6}, {0.1, 100}, true}),
    Field("contrast", material.contrast, "How strongly the texture varies the colour.", strength),
    Field("bump", material.bump, "How strongly the texture tilts the normal.", strength),
  };
}

Fields fields_of(Atmosphere& air) {
  constexpr Quantity amount{"", {0, 20}, {0, 4}};
  return {
    Field("enabled", air.enabled, "Without air the sky is black, and there is no haze."),
    Field("density", air.density, "The gas in a vertical column, relative to Earth's.", amount).when(air.enabled),
    Field("scattering", air.scattering, "How the gas scatters red, green and blue, relative to Earth's.", amount).when(air.enabled),
    Field("haze", air.haze, "The optical depth of dust and droplets in a vertical column.", {"", {0, 5}, {0, 1}, true}).when(air.enabled),
    Field("haze_color", air.haze_color, "The share of light that the haze scatters and does not absorb.").when(air.enabled),
    Field("ozone", air.ozone, "Ozone, which keeps twilight blue, relative to Earth's.", amount).when(air.enabled),
    Field("scale_height", air.scale_height, "The climb over which the gas thins to 37%.", {"m", {1e-3, 1e7}, {10, 1e5}, true}).starts_at(8000).when(air.enabled),
  };
}

Fields fields_of(Clouds& clouds) {
  constexpr Quantity size{"m", {1e-3, 1e7}, {100, 1e4}, true};
  return {
    Field("enabled", clouds.enabled, "Whether there are any."),
    Field("cover", clouds.cover, "About the share of the sky that they hide.", quantity::fraction),
    Field("altitude", clouds.altitude, "Of their base, above the sea.", size).starts_at(2400),
    Field("thickness", clouds.thickness, "From their base to their highest tops.", size).starts_at(1600),
    Field("speed", clouds.speed, "How fast they drift.", {"m/s", {0, 1e5}, {0, 200}, true}),
  };
}

Fields fields_of(Water& water) {
  return {
    Field("color", water.color, "The colour of deep water, in sRGB."),
    Field("clarity", water.clarity, "The depth at which the bottom fades from sight.", {"m", {1e-2, 1e5}, {0.5, 200}, true}),
    Field("waves", water.waves, "The steepness of the waves. 0 is a mirror.", {"", {0, 4}, {0, 2}}),
  };
}

Fields fields_of(OpeningView& view) {
  constexpr Quantity tilt{"degrees", {-90, 90}, {-90, 90}};
  constexpr Quantity compass{"degrees", quantity::angle.limits, {0, 360}};
  return {
    Field("latitude", view.latitude, "Where the camera starts, north of the equator.", tilt).only_on(Shape::sphere),
    Field("longitude", view.longitude, "Where the camera starts, east of +Z.", quantity::angle).only_on(Shape::sphere),
    Field("x", view.x, "Where the camera starts, east of the origin.", quantity::shift).only_on(Shape::plane),
    Field("z", view.z, "Where the camera starts, south of the origin.", quantity::shift).only_on(Shape::plane),
    Field("altitude", view.altitude, "The camera's height above the ground or the sea.", {"m", {0.1, 1e10}, {1, 1e8}, true}).starts_at(1000),
    Field("heading", view.heading, "Where the camera faces, clockwise from north.", compass),
    Field("pitch", view.pitch, "The camera's tilt. -90 looks straight down.", tilt).starts_at(-20),
    Field("field_of_view", view.field_of_view, "From the bottom of the picture to its top.", {"degrees", {1, 140}, {10, 100}}),
    Field("sun_azimuth", view.sun_azimuth, "Where the sun stands, clockwise from north.", compass).starts_at(250),
    Field("sun_elevation", view.sun_elevation, "The sun's angle above the level, where the camera starts.", tilt).starts_at(25),
    Field("exposure", view.exposure, "Stops brighter than the automatic exposure.", {"", {-16, 16}, {-3, 3}}),
  };
}
// clang-format on

}  // namespace craton
