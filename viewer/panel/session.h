// What the user can do in the window, whichever menu, button or key asks for it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "host/base/stopwatch.h"
#include "viewer/document/document.h"
#include "viewer/document/export_task.h"
#include "viewer/document/world_builder.h"
#include "viewer/scene/scene.h"

namespace craton::viewer {

/// A modal dialog that the user must answer before going on.
struct Prompt {
  struct Answer {
    std::string label;
    /// Gets the text box's contents. It may throw Error, or open the next prompt.
    std::function<void(const std::string&)> act;
  };

  std::string text;
  std::vector<Answer> answers;       ///< Enter gives the first. Cancel is always added.
  std::optional<std::string> input;  ///< If set, there is a text box.
};

struct Notice {
  std::string text;
  bool is_error = false;
  Stopwatch age;
};

/// What the sculpt tab remembers between frames.
struct Sculpting {
  size_t entry = 0;               ///< Among the recipe's sculpts.
  bool is_shown = false;          ///< Whether the pointer edits it in this frame.
  std::optional<size_t> dragged;  ///< Among its points.
};

/// No action throws: a failure becomes the notice, and whatever was to follow it is dropped.
class Session {
 public:
  using Next = std::function<void()>;

  Session(Document& opened, Scene& shown, const BackendOptions& chosen)
      : document(opened), scene(shown), backend(chosen), volume(shown.world().request) {}

  /// Follows the file on disk, and hands finished worlds to the scene. Call it every frame.
  void advance();
  [[nodiscard]] bool is_busy() const { return builder.is_busy() || export_task.has_value(); }

  void ask_to_open();
  void open(const std::string& source);
  void save(const Next& next = {});
  void save_as(const Next& next = {});
  /// Toggles between the surface and the volume that was last shown.
  void switch_volume();
  /// With drainage, it is put off until the picture has its rivers.
  void take_screenshot();
  /// With `area`, of that part of the planet laid flat.
  void start_export(const ExportRequest& request, const std::optional<Area>& area);
  void quit();

  void notify(std::string text, bool is_error = false);
  void attempt(const std::function<void()>& action);

  Document& document;
  Scene& scene;
  BackendOptions backend;
  std::optional<VoxelRequest> volume;  ///< What is to be shown in place of the surface.
  WorldBuilder builder;
  std::optional<ExportTask> export_task;
  std::optional<ExportReport> export_report;
  std::optional<Prompt> prompt;
  std::optional<Notice> notice;
  Sculpting sculpting;
  bool animates = true;  ///< Whether `time` runs.
  double time = 0;       ///< Of the waves and the clouds, in seconds.
  bool shows_panel = true;
  bool shows_keys = true;
  bool has_quit = false;
  double frame_seconds = 0;  ///< A moving average over the frames that drew the scene.

 private:
  void save_to(const std::filesystem::path& path, const Next& next);
  void settle_edits(const Next& next);
  void finish_export();
  void save_screenshot();

  VoxelRequest last_volume_;
  bool wants_screenshot_ = false;
  Stopwatch since_watch_;
};

}  // namespace craton::viewer
