// Air is blown across the grid from each of four sides. It takes up water over the sea, and loses
// it over land, fastest where the ground rises. Each wind's share of the rain depends on latitude.
#include "host/compile/climate_solver.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace craton {
namespace {

/// What the winds bring to a windward coast at one latitude, in millimetres a year.
struct WindBelt {
  float latitude;
  float from_east;
  float from_west;
  float poleward;  ///< The monsoon.
  float equatorward;
  float fetch;  ///< Kilometres of land over which air loses half its water. Forests return much.
};

// The trades blow up to 30°, the westerlies from there to 65°, and air sinks where they part.
constexpr WindBelt wind_belts[]{
    {0, 1500, 750, 350, 350, 3200}, {7, 1350, 550, 550, 200, 2600}, {14, 950, 110, 480, 30, 1600},
    {21, 800, 12, 170, 5, 700},     {28, 800, 25, 160, 5, 650},     {35, 700, 260, 200, 30, 1000},
    {44, 400, 760, 190, 60, 1900},  {54, 260, 860, 150, 60, 2800},  {64, 190, 440, 110, 50, 2800},
    {75, 100, 130, 50, 30, 1600},   {90, 50, 40, 20, 20, 1400}};

float belt_value(float latitude, float WindBelt::* member) {
  const float size = std::min(std::abs(latitude), 90.0f);
  const WindBelt* upper = wind_belts + 1;
  while (upper->latitude < size) ++upper;
  const WindBelt& lower = upper[-1];
  return mix(lower.*member, upper->*member,
             (size - lower.latitude) / (upper->latitude - lower.latitude));
}

struct AirParcel {
  float water = 1;    ///< As a share of that over the sea.
  float ceiling = 0;  ///< The highest ground that it has lately crossed.
  float rise = 0;     ///< How far it has lately climbed; negative in a lee.
  float ground = 0;

  AirParcel operator+(const AirParcel& other) const {
    return {water + other.water, ceiling + other.ceiling, rise + other.rise, ground + other.ground};
  }
  AirParcel operator*(float share) const {
    return {water * share, ceiling * share, rise * share, ground * share};
  }
};

class ClimateSolver {
 public:
  ClimateSolver(const ClimateGrid& grid, const Climate& climate)
      : grid_(grid),
        climate_(climate),
        per_metre_(static_cast<float>(1 / climate_height_unit(climate))),
        memory_(static_cast<float>(std::min(2e5, grid.cell * grid.columns / 20))) {}

  [[nodiscard]] std::vector<ClimateCell> solve() const {
    const std::vector<AirParcel> eastward = blow(0, 1);
    const std::vector<AirParcel> westward = blow(0, -1);
    const std::vector<AirParcel> southward = blow(1, 1);
    const std::vector<AirParcel> northward = blow(1, -1);
    std::vector<ClimateCell> cells(eastward.size());
    for (size_t i = 0; i < cells.size(); ++i) {
      const float latitude = grid_.latitudes[i];
      const bool is_north = latitude > 0;
      std::array shares{
          belt_value(latitude, &WindBelt::from_west), belt_value(latitude, &WindBelt::from_east),
          belt_value(latitude, is_north ? &WindBelt::equatorward : &WindBelt::poleward),
          belt_value(latitude, is_north ? &WindBelt::poleward : &WindBelt::equatorward)};
      if (!grid_.is_sphere) {
        // A plane has one prevailing wind, and the rain of its latitude's average coast.
        const float total = (shares[0] + shares[1] + shares[2] + shares[3]) *
                            std::min(belt_value(latitude, &WindBelt::fetch) / 1900, 1.0f);
        shares = {0.82f * total, 0.04f * total, 0.07f * total, 0.07f * total};
      }
      const float rain =
          12 + shares[0] * rain_share(eastward[i]) + shares[1] * rain_share(westward[i]) +
          shares[2] * rain_share(southward[i]) + shares[3] * rain_share(northward[i]);
      cells[i] = {temperature(latitude, eastward[i].water, rain),
                  binary_logarithm(std::max(rain * static_cast<float>(climate_.rain), 1e-3f)),
                  ground(i)};
    }
    return cells;
  }

 private:
  [[nodiscard]] bool is_sea(size_t cell) const {
    return grid_.has_sea && grid_.altitudes[cell] < 0;
  }
  [[nodiscard]] float ground(size_t cell) const { return is_sea(cell) ? 0 : grid_.altitudes[cell]; }

  static float rain_share(const AirParcel& air) {
    return air.water * power_of_two(std::clamp(air.rise / 600, -2.2f, 1.3f));
  }

  /// At the base level. Westerlies off the sea warm the high latitudes, and clear skies the
  /// deserts.
  [[nodiscard]] float temperature(float latitude, float sea_air, float rain) const {
    const auto sine = static_cast<float>(sine_cosine(latitude).sine);
    const float polar = sine * sine * (0.45f + 0.55f * sine * sine);
    const float mean =
        mix(static_cast<float>(climate_.equator), static_cast<float>(climate_.pole), polar);
    if (!grid_.is_sphere) return mean;
    return mean + 30 * polar * (1 - polar) * (sea_air - 0.75f) +
           3 * (1 - polar) * (300 / (300 + rain) - 0.2f);
  }

  void advance(AirParcel& air, size_t cell, float metres) const {
    const float height = ground(cell) * per_metre_;
    const float fetch = 1000 * belt_value(grid_.latitudes[cell], &WindBelt::fetch);
    air.water = is_sea(cell) ? 1 - (1 - air.water) * power_of_two(-metres / 4e5f)
                             : air.water * power_of_two(-metres / fetch);
    air.water *= power_of_two(-std::max(height - air.ceiling, 0.0f) / 3000);
    // Plants and lakes give some back, so a planet with no sea is dry but not rainless.
    air.water = std::max(air.water, 0.03f);
    air.ceiling =
        height + std::max(air.ceiling - height, 0.0f) * power_of_two(-metres / (5 * memory_));
    air.rise = air.rise * power_of_two(-metres / memory_) + (height - air.ground);
    air.ground = height;
  }

  /// The air in each cell, for a wind along the rows (`axis` 0) or the columns. At each step it
  /// mixes with the air beside it, so that shadows widen and fade.
  [[nodiscard]] std::vector<AirParcel> blow(int axis, int sense) const {
    const int length = axis == 0 ? grid_.columns : grid_.rows;
    const int width = axis == 0 ? grid_.rows : grid_.columns;
    const auto cell_at = [&](int step, int lane) {
      const int along = sense > 0 ? step % length : length - 1 - step % length;
      return axis == 0 ? static_cast<size_t>(lane) * length + along
                       : static_cast<size_t>(along) * width + lane;
    };
    std::vector<float> steps(width, static_cast<float>(grid_.cell));
    std::vector<AirParcel> front(width);
    const bool circles = grid_.is_sphere && axis == 0;
    for (int lane = 0; lane < width; ++lane) {
      if (circles)
        steps[lane] *= static_cast<float>(sine_cosine(grid_.latitudes[cell_at(0, lane)]).cosine);
      front[lane].ceiling = front[lane].ground = ground(cell_at(0, lane)) * per_metre_;
    }
    const auto beside = [&](int lane) {
      return front[grid_.is_sphere && axis == 1 ? (lane + width) % width
                                                : std::clamp(lane, 0, width - 1)];
    };
    std::vector<AirParcel> cells(grid_.altitudes.size());
    // Around a planet it goes twice, so that where it started does not show.
    for (int step = 0; step < (circles ? 2 * length : length); ++step) {
      for (int lane = 0; lane < width; ++lane) {
        AirParcel& air = cells[cell_at(step, lane)];
        air = (beside(lane - 1) + beside(lane + 1)) * 0.3f + front[lane] * 0.4f;
        advance(air, cell_at(step, lane), steps[lane]);
      }
      for (int lane = 0; lane < width; ++lane) front[lane] = cells[cell_at(step, lane)];
    }
    return cells;
  }

  const ClimateGrid& grid_;
  const Climate& climate_;
  float per_metre_;
  float memory_;  ///< Metres in which air forgets half of a climb.
};

/// Toward the poles, averages each row over about as many metres as a cell is long at the equator.
/// The last two rows are level, which makes the spline smooth at the pole.
void smooth_toward_poles(const ClimateGrid& grid, std::vector<ClimateCell>& cells) {
  const int columns = grid.columns;
  for (int row = 0; row < grid.rows; ++row) {
    const size_t first = static_cast<size_t>(row) * columns;
    const bool is_last = std::min(row, grid.rows - 1 - row) < 2;
    const auto half = static_cast<int>(0.75 / sine_cosine(grid.latitudes[first]).cosine);
    if (half == 0) continue;
    for (float ClimateCell::* field :
         {&ClimateCell::temperature, &ClimateCell::log_rain, &ClimateCell::ground}) {
      std::vector<double> sums(3 * static_cast<size_t>(columns) + 1);
      for (int i = 0; i < 3 * columns; ++i)
        sums[i + 1] = sums[i] + cells[first + i % columns].*field;
      for (int i = 0; i < columns; ++i) {
        cells[first + i].*field = static_cast<float>(
            is_last ? sums[columns] / columns
                    : (sums[columns + i + half + 1] - sums[columns + i - half]) / (2 * half + 1));
      }
    }
  }
}

}  // namespace

std::vector<ClimateCell> solve_climate(const ClimateGrid& grid, const Climate& climate) {
  std::vector<ClimateCell> cells = ClimateSolver(grid, climate).solve();
  if (grid.is_sphere) smooth_toward_poles(grid, cells);
  return cells;
}

}  // namespace craton
