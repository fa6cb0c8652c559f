// Plates are the Voronoi cells of random points, each with a velocity and a kind of crust. What a
// border raises follows from the two crusts and from how fast they close. Lengths are in
// wavelengths. A plane's plates tile a torus, which the layer's noise keeps from repeating.
#include "host/compile/plates.h"

#include <algorithm>
#include <cmath>

#include "cuda/terrain/plates.h"
#include "host/device/batch.h"

namespace craton {
namespace {

using Place = Vec3<double>;

constexpr double plate_period = 6;

Place unit_place(const Place& vector) {
  return vector * (1 / std::sqrt(dot(vector, vector)));
}

Vec3<float> narrowed(const Place& vector) {
  return per_axis<3>([&](int i) { return static_cast<float>(vector[i]); });
}

struct Plate {
  Place centre;
  Place velocity;
  bool is_continental;
};

/// A sphere of `radius`, or with 0 the torus in the first two axes.
struct PlateSpace {
  double radius;

  [[nodiscard]] Place up(const Place& at) const {
    return radius > 0 ? unit_place(at) : Place{0, 0, 1};
  }
  [[nodiscard]] Place onto(const Place& at) const {
    return radius > 0 ? unit_place(at) * radius : at;
  }

  /// The copy of `place` that is nearest to `from`.
  [[nodiscard]] Place beside(const Place& from, Place place) const {
    for (int i = 0; i < 2 && radius == 0; ++i)
      place[i] -= plate_period * std::floor((place[i] - from[i]) / plate_period + 0.5);
    return place;
  }

  static Place random_in_ball(RandomStream& random) {
    for (;;) {
      const Place place{random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
      if (dot(place, place) < 1 && dot(place, place) > 0.01) return place;
    }
  }
  [[nodiscard]] Place random_place(RandomStream& random) const {
    if (radius > 0) return onto(random_in_ball(random));
    return {random.between(0, plate_period), random.between(0, plate_period), 0};
  }
  [[nodiscard]] Place random_heading(const Place& at, RandomStream& random) const {
    return unit_place(cross(up(at), random_in_ball(random)));
  }
};

/// Each centre is the most remote of a few tries, so plates vary in size but none is tiny.
std::vector<Plate> scatter_plates(const PlateSpace& space, double land, RandomStream& random) {
  const double area =
      space.radius > 0 ? 12.57 * space.radius * space.radius : plate_period * plate_period;
  std::vector<Plate> plates;
  double owed = random.between(0, 1);
  while (static_cast<double>(plates.size()) < area) {
    Place best{};
    double most_room = -1;
    for (int attempt = 0; attempt < 5; ++attempt) {
      const Place place = space.random_place(random);
      double room = 1e9;
      for (const Plate& other : plates) {
        const Place apart = space.beside(place, other.centre) - place;
        room = std::min(room, dot(apart, apart));
      }
      if (room > most_room) best = place;
      most_room = std::max(room, most_room);
    }
    owed += std::min(1.2 * land, 1.0);
    const Place heading = space.random_heading(best, random);
    plates.push_back({best, heading * random.between(0.4, 1), owed >= 1});
    owed -= std::floor(owed);
  }
  return plates;
}

/// A piece of the border between two plates.
struct Border {
  Place centre;
  Place along;
  Place across;  ///< From the first plate to the second.
  double half_length;
  double closing;  ///< From -2 to 2.
  bool continental[2];
};

/// The part of the two plates' bisector that is nearer to them than to any other, in short pieces.
void add_borders(const PlateSpace& space, std::span<const Plate> plates, const Plate& first,
                 const Plate& second, std::vector<Border>& borders) {
  const Place other = space.beside(first.centre, second.centre);
  if (dot(other - first.centre, other - first.centre) > 3.6) return;
  const Place across = unit_place(other - first.centre);
  const Place middle = space.onto((first.centre + other) * 0.5);
  const Place along = cross(space.up(middle), across);
  Range span{-1.5, 1.5};
  for (const Plate& third : plates) {
    if (&third == &first || &third == &second) continue;
    const Place rival = space.beside(middle, third.centre);
    const Place toward = rival - first.centre;
    const double room =
        (dot(rival, rival) - dot(first.centre, first.centre)) / 2 - dot(middle, toward);
    const double rate = dot(along, toward);
    if (rate > 0) span.max = std::min(span.max, room / rate);
    if (rate < 0) span.min = std::max(span.min, room / rate);
  }
  if (span.max - span.min < 0.08) return;

  const int pieces = 1 + static_cast<int>((span.max - span.min) / 0.6);
  const auto at = [&](double piece) {
    return space.onto(middle + along * (span.min + (span.max - span.min) * piece / pieces));
  };
  for (int piece = 0; piece < pieces; ++piece) {
    const Place chord = at(piece + 1) - at(piece);
    borders.push_back({space.onto((at(piece) + at(piece + 1)) * 0.5),
                       unit_place(chord),
                       across,
                       std::sqrt(dot(chord, chord)) / 2,
                       dot(first.velocity - second.velocity, across),
                       {first.is_continental, second.is_continental}});
  }
}

std::vector<Border> find_borders(const PlateSpace& space, std::span<const Plate> plates) {
  std::vector<Border> borders;
  for (size_t first = 0; first < plates.size(); ++first) {
    for (size_t second = first + 1; second < plates.size(); ++second)
      add_borders(space, plates, plates[first], plates[second], borders);
  }
  return borders;
}

class BeltLayer {
 public:
  BeltLayer(const PlateSpace& space, RandomStream& random) : space_(space), random_(random) {}

  std::vector<Belt> belts;

  /// Thick crust around a continental plate's centre, and thin around an oceanic one's.
  void add_shield(const Plate& plate) {
    const Place along = space_.random_heading(plate.centre, random_);
    begin({plate.centre, along, cross(space_.up(plate.centre), along), 0.48}, 0.75);
    band(crust_term, plate.is_continental ? 0.28 : -0.14, 0, 0.8, 0.8);
  }

  void add_border(Border border) {
    // The continent overrides, and between equals either one.
    const bool are_alike = border.continental[0] == border.continental[1];
    if (are_alike ? random_.between(0, 1) < 0.5 : border.continental[0])
      border.across = border.across * -1.0;
    const int continents = int{border.continental[0]} + int{border.continental[1]};
    const double speed = std::min(0.45 + 0.6 * std::abs(border.closing), 1.25);
    if (border.closing < -0.15) {
      pull_apart(border, continents, speed);
    } else if (continents == 2) {
      collide(border, speed);
    } else if (border.closing > (continents == 0 ? 0.25 : 0)) {
      subduct(border, continents, speed);
    }
  }

  /// What is left of a range that an earlier set of plates raised.
  void add_worn_range(const Border& border) {
    begin(border, 0.25, random_.between(-0.5, 0.5));
    belts.back().folds = 45;
    const double width = random_.between(0.04, 0.08);
    band(range_term, random_.between(0.1, 0.28), 0, width, width);
    band(plateau_term, random_.between(0.02, 0.1), 0, 2 * width, random_.between(0.1, 0.3));
  }

  /// Islands that a plate has carried away from a hot spot.
  void add_island_chain(const Plate& plate) {
    const Place along = unit_place(plate.velocity);
    begin({plate.centre, along, cross(space_.up(plate.centre), along), 0.13}, 0.24);
    band(arc_term, 1.1, 0, 0.028, 0.028);
    band(swell_term, 0.12, 0, 0.14, 0.14);
  }

 private:
  void collide(const Border& border, double speed) {
    begin(border, 0.16, random_.between(0.1, 0.7));
    band(crust_term, 0.18, 0, 0.3, 0.3);
    band(range_term, 1.0 * speed, 0, 0.04, random_.between(0.05, 0.09));
    band(plateau_term, 0.4 * speed * speed * random_.between(0.3, 1), 0.06, 0.07,
         random_.between(0.1, 0.24));
  }

  void subduct(const Border& border, int continents, double speed) {
    const double bow = continents == 0 ? random_.between(0.7, 1.4) : random_.between(-0.2, 0.4);
    begin(border, 0.16, bow);
    band(trough_term, 0.45 * speed, -0.012, 0.035, 0.022);
    if (continents == 0) {
      band(crust_term, -0.12, -0.05, 0.25, 0.25);
      band(arc_term, 0.9 + 0.4 * speed, 0.042, 0.04, random_.between(0.035, 0.07));
      band(swell_term, 0.14, 0.07, 0.07, 0.2);
      return;
    }
    band(crust_term, -0.3, -0.04, 0.3, 0.075);
    begin(border, 0.16, bow);
    band(crust_term, 0.2, 0.065, 0.075, 0.3);
    band(range_term, 0.85 * speed, 0.068, 0.036, random_.between(0.04, 0.07));
    band(plateau_term, 0.3 * speed * random_.between(0.2, 1), 0.1, 0.055,
         random_.between(0.08, 0.2));
    band(arc_term, 1.2, 0.055, 0.04, 0.04);
  }

  void pull_apart(const Border& border, int continents, double speed) {
    begin(border, 0.2);
    if (continents < 2) {
      band(crust_term, -0.3 * speed, 0, 0.36, 0.36);
      band(swell_term, 0.24, 0, 0.26, 0.26);
      band(trough_term, 0.05, 0, 0.01, 0.01);
      return;
    }
    // A rift valley between raised shoulders. The sea has flooded a fast one.
    if (speed > 0.95) band(crust_term, -0.6, 0, 0.06, 0.06);
    band(plateau_term, 0.2, 0, 0.14, 0.14);
    band(trough_term, 1.3, 0, 0.018, 0.018);
  }

  /// `fade` is the length in which each end fades.
  void begin(const Border& border, double fade, double bow = 0) {
    // A bowed belt's ends stay on the border, where they meet the next one's.
    const Place centre =
        border.centre - border.across * (bow * border.half_length * border.half_length);
    belts.push_back({.centre = narrowed(centre),
                     .along = narrowed(border.along),
                     .half_length = static_cast<float>(border.half_length),
                     .across = narrowed(border.across),
                     .bow = static_cast<float>(bow),
                     .end_scale = static_cast<float>(1 / fade),
                     .folds = 26});
  }

  void band(PlateTerm term, double gain, double centre, double before, double after) {
    Belt& belt = belts.back();
    belt.bands[term] = {static_cast<float>(gain), static_cast<float>(centre),
                        static_cast<float>(1 / before), static_cast<float>(1 / after)};
    const double length = belt.half_length + 0.5 / belt.end_scale;
    const double width =
        std::abs(centre) + std::max(before, after) + std::abs(belt.bow) * length * length;
    // The warp moves a sample off the sphere too.
    belt.reach_squared = std::max(
        belt.reach_squared, static_cast<float>(1.2 * (length * length + width * width) + 0.12));
  }

  const PlateSpace& space_;
  RandomStream& random_;
};

std::vector<Belt> lay_belts(const PlateSpace& space, double land, const Seed& seed) {
  RandomStream random(seed);
  BeltLayer layer(space, random);
  const std::vector<Plate> plates = scatter_plates(space, land, random);
  for (const Plate& plate : plates) {
    layer.add_shield(plate);
    if (!plate.is_continental && random.between(0, 1) < 0.4) layer.add_island_chain(plate);
  }
  for (const Border& border : find_borders(space, plates)) layer.add_border(border);
  for (const Border& border : find_borders(space, scatter_plates(space, land, random))) {
    if (border.closing > -0.1) layer.add_worn_range(border);
  }
  return std::move(layer.belts);
}

/// On a planet the domain only turns the plates, or they would leave its surface.
PlatesProgram place_belts(const CompiledTerrain& terrain, const Layer& layer, double wavelength) {
  const DomainTransform& domain = terrain.program.domain;
  PlatesProgram plates{};
  const Place offset{layer.offset[0], layer.offset[1], layer.offset[2]};
  for (int axis = 0; axis < (terrain.is_sphere() ? 3 : 2); ++axis) {
    const Place& row = domain.rows[axis];
    plates.rows[axis] = (terrain.is_sphere() ? unit_place(row) : row) * (1 / wavelength);
    plates.gradients[axis] = narrowed(plates.rows[axis]);
    if (!terrain.is_sphere())
      plates.shift[axis] = (domain.shift[axis] - dot(row, offset)) / wavelength;
  }
  plates.period = terrain.is_sphere() ? 0 : plate_period;
  plates.inverse_period = terrain.is_sphere() ? 0 : 1 / plate_period;
  return plates;
}

/// Bisects for the bias at which `land` of a survey stands above 0.
void fit_land(CompiledTerrain& terrain, const LayerProgram& layer, double land, double wavelength) {
  const auto probe = std::make_unique<Program>(terrain.program);
  probe->layer_count = 1;
  probe->layers_use_biomes = false;
  probe->layers[0] = {.field = layer.field,
                      .warp = layer.warp,
                      .plates = layer.plates,
                      .exponent = 1,
                      .amplitude = 1};
  probe->elevation = 1;
  probe->min_height = -1e30f;
  ProgramView view = terrain.view();
  view.program = probe.get();

  const auto footprint = static_cast<float>(wavelength / 8 / probe->domain.stretch);
  Batch survey{{}, 24, 24};
  for (int face = 0; face < cube_face_count; ++face) {
    const double step = wavelength / 4 / probe->domain.stretch;
    survey.rects.push_back(
        {.grid = terrain.is_sphere()
                     ? Grid{Mapping::cube, face, {-23, 2, 24}, {-23, 2, 24}}
                     : plane_grid(face * 24.3 * step, face * 0.3 * step, step, step),
         .footprint = footprint});
  }
  CpuEvaluator evaluator;
  float& bias = terrain.table<PlatesProgram>(layer.plates)->crust_bias;
  for (int halving = 0; halving < 9; ++halving) {
    const std::span heights(evaluator.evaluate(view, survey).height, survey.shape().entries());
    const auto dry =
        static_cast<double>(std::ranges::count_if(heights, [](float v) { return v > 0; }));
    bias += (dry < land * static_cast<double>(heights.size()) ? 0.7f : -0.7f) /
            static_cast<float>(1 << halving);
  }
}

}  // namespace

void compile_plates(CompiledTerrain& terrain, const Layer& layer, const Seed& seed,
                    FieldBuilder& fields, LayerProgram& result) {
  const double radius = terrain.program.radius;
  const double wavelength =
      radius > 0 ? std::clamp(layer.wavelength, 0.3 * radius, radius) : layer.wavelength;
  const FieldSpec crust{.seed = seed,
                        .wavelength = 0.85 * wavelength,
                        .octaves = layer.octaves,
                        .lacunarity = layer.lacunarity,
                        .persistence = layer.persistence,
                        .offset = layer.offset};
  Warp warp{.wavelength = 0.8 * wavelength, .octaves = 5, .amplitude = 0.2 * wavelength};
  if (layer.warp && layer.warp->amplitude != 0) warp = *layer.warp;
  result.field = fields.add(crust);
  result.warp = fields.add(warp, crust);

  PlatesProgram plates = place_belts(terrain, layer, wavelength);
  plates.push = static_cast<float>(warp.amplitude / wavelength);
  plates.ridges = fields.add({.seed = seed.child("ridges"),
                              .wavelength = 0.055 * wavelength,
                              .octaves = 5,
                              .noise = Noise::perlin,
                              .fractal = Fractal::ridged,
                              .persistence = 0.6,
                              .offset = layer.offset});
  plates.lumps = fields.add({.seed = seed.child("lumps"),
                             .wavelength = 0.2 * wavelength,
                             .octaves = 3,
                             .offset = layer.offset});
  const std::vector<Belt> belts =
      lay_belts({radius / wavelength}, layer.land, seed.child("plates"));
  plates.belt_count = static_cast<int32_t>(belts.size());
  plates.belts = terrain.add_table<Belt>(belts);
  result.plates = terrain.add_table<PlatesProgram>({&plates, 1});
  fit_land(terrain, result, layer.land, wavelength);
}

}  // namespace craton
