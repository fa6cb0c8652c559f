// Every node drains, and neighbouring tiles agree, across the cube's edges too.
#include <gtest/gtest.h>

#include "tests/unit/drainage/audit.h"

namespace craton::test {
namespace {

/// No more than so many in 100,000 are at fault.
void expect_sound(const NetworkAudit& audit, int64_t tolerated) {
  EXPECT_GT(audit.rivers, audit.nodes / 20);
  EXPECT_LE(audit.uphill, tolerated * audit.nodes / 100'000);
  EXPECT_LE(audit.stranded, tolerated * audit.nodes / 100'000);
  EXPECT_LE(audit.broken, tolerated * audit.nodes / 100'000);
  EXPECT_LE(audit.shrinking, tolerated * audit.nodes / 100'000);
  EXPECT_LE(audit.lake_steps, tolerated * audit.lake_pairs / 100'000);
}

TEST(RiverNetwork, OfAPlaneDrainsAtEveryLevel) {
  int64_t lake_pairs = 0;
  for (const int64_t seed : {1, 2}) {
    const Terrain terrain(drained_plane(seed));
    for (int level = 0; level <= 3; ++level) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", level " << level);
      const int last = std::min((1 << level) - 1, 3);
      const NetworkAudit audit = audit_network(terrain, level, 0, {0, 0}, {last, last});
      expect_sound(audit, 0);
      EXPECT_EQ(audit.disagreeing, 0);
      lake_pairs += audit.lake_pairs;
    }
  }
  EXPECT_GT(lake_pairs, 1000);
}

TEST(RiverNetwork, OfAPlanetDrainsAcrossEdgesAndCorners) {
  const Terrain terrain(drained_planet(1, false));
  for (int face = 0; face < 6; ++face) {
    for (int level = 0; level <= 3; ++level) {
      SCOPED_TRACE(testing::Message() << "face " << face << ", level " << level);
      expect_sound(audit_network(terrain, level, face, {0, 0}, {std::min((1 << level) - 1, 1), 0}),
                   level == 0 ? 0 : 30);
    }
    // Away from the corners, two faces make the very same nodes.
    const NetworkAudit edge = audit_network(terrain, 3, face, {3, 7}, {4, 7});
    expect_sound(edge, 0);
    EXPECT_EQ(edge.disagreeing, 0) << face;
  }
}

}  // namespace
}  // namespace craton::test
