// GDAL reads from a .geojson file the reaches that the library gives.
#include <cmath>

#include <gdal_priv.h>
#include <gtest/gtest.h>
#include <ogrsf_frmts.h>

#include "tests/support/temporary_folder.h"
#include "tests/unit/rivers/drained.h"

namespace craton::test {
namespace {

class GeoJson : public testing::Test {
 protected:
  GDALDatasetUniquePtr exported(const RiverScene& scene, const std::string& name) {
    const std::filesystem::path path = folder_.path() / name;
    export_terrain(
        scene.terrain,
        {.output = path, .resolution = scene.options.resolution, .detail = scene.options.detail});
    GDALAllRegister();
    return GDALDatasetUniquePtr(GDALDataset::Open(path.c_str()));
  }

  /// The reach's feature, whose properties are checked.
  static OGRFeatureUniquePtr next_feature(OGRLayer& layer, const Reach& reach) {
    OGRFeatureUniquePtr feature(layer.GetNextFeature());
    EXPECT_EQ(feature->GetFID(), reach.id);
    EXPECT_EQ(feature->GetFieldAsInteger64("downstream"), reach.downstream.value_or(0));
    EXPECT_EQ(feature->GetFieldAsString("end") == std::string("sea"), reach.end == ReachEnd::sea);
    EXPECT_NEAR(feature->GetFieldAsDouble("flow"), reach.points.back().flow, 0.1);
    EXPECT_NEAR(feature->GetFieldAsDouble("width"), reach.points.back().width, 1e-3);
    return feature;
  }

  static int list_size(const OGRFeature& feature, const char* name) {
    int size = 0;
    feature.GetFieldAsDoubleList(name, &size);
    return size;
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(GeoJson, APlaneIsInTheMetresOfItsGeoTiff) {
  RiverScene scene = plane_scene();
  scene.options.resolution = Resolution{5};
  const GDALDatasetUniquePtr file = exported(scene, "a.geojson");
  ASSERT_TRUE(file);
  OGRLayer& layer = *file->GetLayer(0);
  EXPECT_TRUE(layer.GetSpatialRef()->IsSame(exported(scene, "a.tif")->GetSpatialRef()));

  const std::vector<Reach> reaches = make_rivers(scene.terrain, scene.options);
  ASSERT_EQ(layer.GetFeatureCount(), reaches.size());
  for (const Reach& reach : reaches) {
    const OGRFeatureUniquePtr feature = next_feature(layer, reach);
    const OGRLineString& line = *feature->GetGeometryRef()->toLineString();
    ASSERT_EQ(line.getNumPoints(), reach.points.size());
    ASSERT_EQ(list_size(*feature, "widths"), reach.points.size());
    ASSERT_NEAR(feature->GetFieldAsDouble("length"), line.get_Length(), 0.1);
    for (int i = 0; i < line.getNumPoints(); ++i) {
      ASSERT_NEAR(line.getX(i), reach.points[i].position[0], 1e-3);
      ASSERT_NEAR(line.getY(i), -reach.points[i].position[2], 1e-3);
      ASSERT_EQ(static_cast<float>(line.getZ(i)), reach.points[i].height);
    }
  }
}

TEST_F(GeoJson, APlanetIsInDegreesAndCutAtTheAntimeridian) {
  const RiverScene scene = planet_scene();
  const GDALDatasetUniquePtr file = exported(scene, "a.geojson");
  ASSERT_TRUE(file);
  OGRLayer& layer = *file->GetLayer(0);
  const std::vector<Reach> reaches = make_rivers(scene.terrain, scene.options);
  ASSERT_EQ(layer.GetFeatureCount(), reaches.size());

  int cuts = 0;
  for (const Reach& reach : reaches) {
    const OGRFeatureUniquePtr feature = next_feature(layer, reach);
    const OGRGeometryUniquePtr geometry(
        OGRGeometryFactory::forceToMultiLineString(feature->StealGeometry()));
    const OGRLineString* before = nullptr;
    int positions = 0;
    for (const OGRLineString* line : *geometry->toMultiLineString()) {
      positions += line->getNumPoints();
      for (int i = 1; i < line->getNumPoints(); ++i) {
        ASSERT_LE(std::abs(line->getX(i) - line->getX(i - 1)), 180);
        ASSERT_LE(line->getZ(i), line->getZ(i - 1));
      }
      if (before == nullptr) {
        const Point toward = direction_at(line->getY(0), line->getX(0));
        const double radius = scene.terrain.recipe().surface.radius;
        for (size_t i = 0; i < 3; ++i)
          ASSERT_NEAR(toward[i] * radius, reach.points[0].position[i], 5);
      } else {
        ++cuts;
        const int last = before->getNumPoints() - 1;
        ASSERT_EQ(std::abs(line->getX(0)), 180);
        ASSERT_EQ(line->getX(0), -before->getX(last));
        ASSERT_EQ(line->getY(0), before->getY(last));
      }
      before = line;
    }
    ASSERT_EQ(list_size(*feature, "flows"), positions);
  }
  EXPECT_GT(cuts, 0);
}

}  // namespace
}  // namespace craton::test
