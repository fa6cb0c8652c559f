#include "viewer/document/document.h"

#include <utility>

#include "craton/recipe_io.h"
#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/output_file.h"
#include "host/recipe/source.h"
#include "viewer/document/references.h"

namespace craton::viewer {
namespace {

namespace fs = std::filesystem;

/// The file's text. Changes are found by text, as some file systems keep times only to the second.
std::optional<std::string> text_of(const fs::path& file) {
  constexpr size_t longest = size_t{2} << 20U;
  if (file.empty()) return std::nullopt;
  try {
    return read_text_file(file, longest);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

/// Whether the text has a # that does not start a colour.
bool has_comments(std::string_view text) {
  for (size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
    if (at == 0 || text[at - 1] != '"') return true;
  }
  return false;
}

fs::path unused_backup_name(const fs::path& path) {
  fs::path name = path.string() + ".bak";
  for (int number = 2; is_there(name); ++number) {
    name = fmt::format("{}.{}.bak", path.string(), number);
  }
  return name;
}

}  // namespace

Document::Document(std::string name, fs::path file, Load load)
    : name_(std::move(name)),
      file_(std::move(file)),
      load_(std::move(load)),
      stored_text_(text_of(file_)),
      seen_text_(stored_text_),
      stored_(load_()),
      recipe_(stored_) {}

Document Document::open(const std::string& source, Load load) {
  if (!load) load = [source] { return load_source(source); };
  const fs::path path(source);
  const bool is_file = kind_of_source(source) == SourceKind::recipe_file;
  return {path.filename().string(), is_file ? path : fs::path(), std::move(load)};
}

void Document::edit(const Recipe& recipe) {
  constexpr size_t longest_history = 500;
  if (recipe == recipe_) return;
  if (!std::exchange(step_is_open_, true)) earlier_.push_back(recipe_);
  if (earlier_.size() > longest_history) earlier_.pop_front();
  later_.clear();
  recipe_ = recipe;
}

void Document::step(std::deque<Recipe>& from, std::deque<Recipe>& to) {
  if (from.empty()) return;
  to.push_back(std::exchange(recipe_, from.back()));
  from.pop_back();
  end_step();
}

bool Document::watch_file() {
  std::optional<std::string> text = text_of(file_);
  if (text == seen_text_) return false;
  seen_text_ = std::move(text);
  file_error_.clear();
  has_conflict_ = false;
  if (seen_text_ == stored_text_) return false;
  if (seen_text_ && has_unsaved_edits()) {
    has_conflict_ = true;
    return false;
  }
  reload();
  return file_error_.empty();
}

void Document::reload() {
  has_conflict_ = false;
  seen_text_ = text_of(file_);
  try {
    stored_ = load_();
  } catch (const Error& error) {
    file_error_ = error.what();
    return;
  }
  file_error_.clear();
  stored_text_ = seen_text_;
  end_step();
  edit(stored_);
  end_step();
}

bool Document::would_overwrite(const fs::path& path) const {
  std::error_code ignored;
  if (!is_there(path)) return false;
  return !fs::equivalent(path, file_, ignored) || text_of(path) != stored_text_;
}

std::optional<fs::path> Document::save(const fs::path& path) {
  if (kind_of_source(path.string()) != SourceKind::recipe_file)
    fail_input("{}: a recipe's name should end in .toml", path.string());
  validate(recipe_);
  Recipe moved = recipe_;
  move_to_folder(moved, path.parent_path());
  const std::string text = write_recipe(moved);

  OutputSet files;
  std::optional<fs::path> backup;
  if (const std::optional<std::string> old = text_of(path); old && has_comments(*old)) {
    backup = unused_backup_name(path);
    files.add(*backup).append(text_bytes(*old));
  }
  files.add(path).append(text_bytes(text));
  files.commit();

  file_ = path;
  name_ = path.filename().string();
  // The command line's overrides are in the file now.
  load_ = [saved = path] { return load_recipe(saved); };
  stored_text_ = seen_text_ = text;
  stored_ = recipe_ = moved;
  has_conflict_ = false;
  file_error_.clear();
  return backup;
}

}  // namespace craton::viewer
