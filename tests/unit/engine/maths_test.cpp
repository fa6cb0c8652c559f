// The portable functions against libm.
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "cuda/math/power.h"
#include "cuda/terrain/mapping.h"

namespace craton {
namespace {

constexpr long double degree = std::numbers::pi_v<long double> / 180;

TEST(Maths, SineAndCosineAreGoodToAFewNanometresOnEarth) {
  for (int step = -2000; step <= 2000; ++step) {
    const double angle = step * 0.3771;
    EXPECT_NEAR(sine_cosine(angle).sine, std::sin(angle * degree), 5e-16);
    EXPECT_NEAR(sine_cosine(angle).cosine, std::cos(angle * degree), 5e-16);
  }
  EXPECT_EQ(sine_cosine(90).cosine, 0);
  EXPECT_EQ(sine_cosine(-180).sine, 0);
}

TEST(Maths, AngleMatchesAtan2) {
  for (int step = -499; step < 500; ++step) {
    const double angle = step * 0.36;
    const auto y = static_cast<double>(3 * std::sin(angle * degree));
    const auto x = static_cast<double>(3 * std::cos(angle * degree));
    EXPECT_NEAR(angle_degrees(y, x), angle, 1e-13);
    EXPECT_NEAR(angle_degrees(static_cast<float>(y), static_cast<float>(x)), angle, 3e-5);
  }
  EXPECT_EQ(angle_degrees(0.0f, 0.0f), 0);
}

TEST(Maths, PowerMatchesPowAndKeepsTheSign) {
  for (const float exponent : {0.05f, 0.5f, 1.5f, 4.0f}) {
    for (int step = -60; step <= 40; ++step) {
      const float x = std::pow(1.2f, static_cast<float>(step));
      const Dual<float, 2> raised = signed_power(Dual<float, 2>{-x, {1, 0}}, exponent);
      EXPECT_NEAR(raised.value / -std::pow(double{x}, exponent), 1, 4e-6);
      EXPECT_NEAR(raised.gradient[0] / (exponent * std::pow(double{x}, exponent - 1.0)), 1, 4e-6);
    }
    EXPECT_EQ(signed_power(constant<float>(0.0f), exponent).value, 0);
  }
}

TEST(Maths, InverseSquareRootIsWithinARounding) {
  for (int step = -3000; step <= 3000; ++step) {
    const float x = std::pow(1.02f, static_cast<float>(step));
    EXPECT_NEAR(inverse_sqrt(x) * std::sqrt(double{x}), 1, 1.2e-7);
  }
  EXPECT_EQ(inverse_sqrt(1.0f), 1);
}

TEST(Maths, CubeCellsSpanEqualAngles) {
  for (int step = -150; step <= 150; ++step) {
    EXPECT_NEAR(cube_tangent(step / 100.0), std::tan(step * 0.45L * degree), 3e-15);
  }
}

}  // namespace
}  // namespace craton
