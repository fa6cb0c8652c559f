// The recipe being edited, its undo history, and its file, which other programs may change.
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "craton/recipe.h"

namespace craton::viewer {

class Document {
 public:
  /// Reads the source afresh, with the command line's overrides. Throws Error.
  using Load = std::function<Recipe()>;

  /// `file` is the recipe file that `load` reads, or empty for a preset or a heightmap.
  Document(std::string name, std::filesystem::path file, Load load);
  /// Opens what `load_source` takes. Without `load`, it is read as it stands.
  static Document open(const std::string& source, Load load = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// Between two edits it may be invalid.
  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  [[nodiscard]] bool has_unsaved_edits() const { return recipe_ != stored_; }

  /// Edits up to the next `end_step` are undone together, as one drag of a slider should be.
  void edit(const Recipe& recipe);
  void end_step() { step_is_open_ = false; }
  [[nodiscard]] bool can_undo() const { return !earlier_.empty(); }
  [[nodiscard]] bool can_redo() const { return !later_.empty(); }
  void undo() { step(earlier_, later_); }
  void redo() { step(later_, earlier_); }

  /// Polls the file, and returns whether it reloaded a change. With unsaved edits a change is a
  /// conflict instead, and a broken or missing file leaves the recipe as it is.
  bool watch_file();
  [[nodiscard]] bool has_conflict() const { return has_conflict_; }
  /// Why the file cannot be loaded, or empty.
  [[nodiscard]] const std::string& file_error() const { return file_error_; }
  /// Resolves a conflict by loading the file. It can be undone.
  void reload();
  /// Resolves a conflict by keeping the edits. Saving will still ask before it overwrites.
  void keep_edits() { has_conflict_ = false; }

  /// Whether saving there would destroy text that this document has not loaded.
  [[nodiscard]] bool would_overwrite(const std::filesystem::path& path) const;
  /// Saves to `path`, which becomes the document's file. Comments are not written, so a file that
  /// had any is backed up, and the backup's name returned. On an Error nothing changes.
  std::optional<std::filesystem::path> save(const std::filesystem::path& path);

 private:
  void step(std::deque<Recipe>& from, std::deque<Recipe>& to);

  std::string name_;
  std::filesystem::path file_;
  Load load_;
  std::optional<std::string> stored_text_;  ///< The file when it was last loaded or saved.
  std::optional<std::string> seen_text_;    ///< The file when it was last polled.
  Recipe stored_;
  Recipe recipe_;
  std::deque<Recipe> earlier_;
  std::deque<Recipe> later_;
  bool step_is_open_ = false;
  bool has_conflict_ = false;
  std::string file_error_;
};

}  // namespace craton::viewer
