#include "viewer/document/document.h"

#include <thread>

#include <gmock/gmock.h>

#include "craton/error.h"
#include "craton/recipe_io.h"
#include "tests/support/temporary_folder.h"
#include "viewer/document/export_task.h"
#include "viewer/document/references.h"
#include "viewer/document/world_builder.h"

namespace craton::viewer {
namespace {

using testing::HasSubstr;

std::string recipe_with_seed(int seed) {
  return "seed = " + std::to_string(seed) + "\n[surface]\nshape = \"plane\"\n";
}

void set_seed(Document& document, int seed) {
  Recipe recipe = document.recipe();
  recipe.seed = seed;
  document.edit(recipe);
}

struct DocumentOnDisk : testing::Test {
  test::TemporaryFolder folder;
  std::filesystem::path file = folder.write("world.toml", recipe_with_seed(1));
  Document document = Document::open(file.string());

  void change_file(const std::string& text) const { folder.write("world.toml", text); }
};

TEST_F(DocumentOnDisk, UndoesAWholeDragAtOnce) {
  set_seed(document, 2);
  set_seed(document, 3);
  document.end_step();
  set_seed(document, 4);
  document.undo();
  EXPECT_EQ(document.recipe().seed, 3);
  document.undo();
  EXPECT_EQ(document.recipe().seed, 1);
  EXPECT_FALSE(document.can_undo());
  EXPECT_FALSE(document.has_unsaved_edits());
  document.redo();
  EXPECT_EQ(document.recipe().seed, 3);
  EXPECT_TRUE(document.has_unsaved_edits());
  set_seed(document, 5);
  EXPECT_FALSE(document.can_redo());
}

TEST_F(DocumentOnDisk, FollowsItsFile) {
  EXPECT_FALSE(document.watch_file());
  change_file(recipe_with_seed(2));
  EXPECT_TRUE(document.watch_file());
  EXPECT_EQ(document.recipe().seed, 2);
  EXPECT_FALSE(document.has_unsaved_edits());
  EXPECT_FALSE(document.would_overwrite(file));
}

TEST_F(DocumentOnDisk, KeepsTheLastGoodRecipeWhileTheFileIsBrokenOrGone) {
  change_file(recipe_with_seed(2) + "sizee = 3\n");
  EXPECT_FALSE(document.watch_file());
  EXPECT_THAT(document.file_error(), HasSubstr("sizee"));
  EXPECT_TRUE(document.would_overwrite(file));
  remove(file);
  EXPECT_FALSE(document.watch_file());
  EXPECT_THAT(document.file_error(), HasSubstr("world.toml"));
  EXPECT_EQ(document.recipe().seed, 1);
  change_file(recipe_with_seed(1));
  document.watch_file();
  EXPECT_EQ(document.file_error(), "");
}

TEST_F(DocumentOnDisk, LosesNeitherSideOfAConflict) {
  set_seed(document, 2);
  change_file(recipe_with_seed(3));
  EXPECT_TRUE(document.would_overwrite(file));  // Even before the watch has noticed.
  EXPECT_FALSE(document.watch_file());
  EXPECT_TRUE(document.has_conflict());
  document.keep_edits();
  document.watch_file();
  EXPECT_FALSE(document.has_conflict());
  EXPECT_EQ(document.recipe().seed, 2);
  EXPECT_TRUE(document.would_overwrite(file));

  document.reload();
  EXPECT_EQ(document.recipe().seed, 3);
  document.undo();
  EXPECT_EQ(document.recipe().seed, 2);
}

TEST_F(DocumentOnDisk, SavesAndKeepsComments) {
  const std::string commented = "# Mine.\n" + recipe_with_seed(1);
  change_file(commented);
  document.watch_file();
  set_seed(document, 2);
  EXPECT_EQ(test::read_file(document.save(file).value()), commented);
  EXPECT_EQ(load_recipe(file).seed, 2);
  EXPECT_FALSE(document.has_unsaved_edits());
  EXPECT_FALSE(document.watch_file());
  EXPECT_EQ(document.save(file), std::nullopt);
  EXPECT_TRUE(document.would_overwrite(folder.write("other.toml", recipe_with_seed(1))));
}

TEST_F(DocumentOnDisk, SavesNoInvalidRecipe) {
  Recipe recipe = document.recipe();
  recipe.layers.push_back({.mask = "nothing"});
  document.edit(recipe);
  EXPECT_THROW(document.save(file), Error);
  EXPECT_EQ(test::read_file(file), recipe_with_seed(1));
  EXPECT_TRUE(document.has_unsaved_edits());
}

TEST_F(DocumentOnDisk, KeepsPathsRightInAnotherFolder) {
  folder.write("maps/a.png", "");
  change_file(recipe_with_seed(1) + "[[layer]]\nheightmap = \"maps/a.png\"\n");
  document.watch_file();
  const std::filesystem::path copy = folder.path() / "deeper" / "copy.toml";
  create_directory(copy.parent_path());
  document.save(copy);
  EXPECT_EQ(load_recipe(copy).layers.at(0).heightmap.path, "../maps/a.png");
}

TEST(Document, APresetHasNoFile) {
  EXPECT_EQ(Document::open("moon").file(), "");
}

TEST(References, FollowARenamedOrRemovedLayer) {
  const Recipe before{.layers = {{.name = "land"}, {.name = "layer3", .mask = "land"}}};
  Recipe renamed = before;
  renamed.layers[0].name = "coast";
  mend_names(before, renamed);
  EXPECT_EQ(renamed.layers[1].mask, "coast");

  Recipe removed{.layers = {before.layers[1]}};
  mend_names(before, removed);
  EXPECT_EQ(removed.layers[0].mask, "");

  Recipe added = before;
  added.layers.emplace_back();
  mend_names(before, added);
  EXPECT_EQ(added.layers[2].name, "layer4");
}

std::optional<World> build(WorldBuilder& builder, const Recipe& recipe, const World& shown) {
  std::optional<World> world = builder.follow(recipe, shown);
  for (; builder.is_busy(); std::this_thread::yield()) world = builder.follow(recipe, shown);
  return world;
}

TEST(WorldBuilder, ReportsABadRecipeAndCompilesOnlyForAChangeOfShape) {
  const World shown(Recipe{.layers = {{.name = "hills"}}});
  WorldBuilder builder;
  Recipe recipe = shown.recipe;
  recipe.layers[0].heightmap.path = "missing.png";
  EXPECT_FALSE(build(builder, recipe, shown));
  EXPECT_THAT(builder.error(), HasSubstr("missing.png"));

  recipe = shown.recipe;
  recipe.atmosphere.haze = 0.5;
  EXPECT_EQ(build(builder, recipe, shown).value().terrain.compiled(), shown.terrain.compiled());
  EXPECT_EQ(builder.error(), "");

  recipe.seed = 9;
  const World reseeded = build(builder, recipe, shown).value();
  EXPECT_EQ(reseeded.ground.height({30, 5, 40}), Terrain(recipe).sample({{{30, 0, 40}}})[0].height);
}

TEST(ExportTask, WritesVoxelsAsWellAsRasters) {
  const test::TemporaryFolder folder;
  const Terrain terrain(load_source("caves"));
  ExportTask raster(terrain,
                    ExportOptions{.output = folder.path() / "a.raw", .resolution = Resolution{4}});
  EXPECT_EQ(raster.take_report().files.at(0).bytes, 4 * 4 * 2);
  ExportTask voxels(terrain,
                    VoxelOptions{.output = folder.path() / "a.npy", .box = Box{{}, {4, 4, 4}}});
  EXPECT_EQ(voxels.take_report().files.at(0).bytes, 128 + 4 * 4 * 4);
  EXPECT_EQ(voxels.status().fraction, 1);
}

}  // namespace
}  // namespace craton::viewer
