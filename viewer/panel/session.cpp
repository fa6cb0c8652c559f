#include "viewer/panel/session.h"

#include <fmt/core.h>

#include "craton/error.h"

namespace craton::viewer {

void Session::advance() {
  if (since_watch_.seconds() > 0.25) {
    since_watch_ = {};
    if (document.watch_file()) notify("Reloaded " + document.name());
  }
  if (auto world = builder.follow(document.recipe(), scene.world(), volume, backend)) {
    attempt([&] { scene.set_world(std::move(*world)); });
  }
  if (wants_screenshot_) {
    const bool is_refined = scene.is_complete();
    // A build that failed will bring no rivers.
    if ((is_refined && !scene.awaits_drainage()) || !builder.error().empty()) save_screenshot();
  }
  if (export_task && export_task->is_finished()) finish_export();
  if (notice && !notice->is_error && notice->age.seconds() > 5) notice.reset();
}

void Session::ask_to_open() {
  prompt = {"Open a recipe, a heightmap or a preset:",
            {{"Open", [this](const std::string& source) { open(source); }}},
            ""};
}

void Session::open(const std::string& source) {
  settle_edits([this, source] {
    Document opened = Document::open(source);
    scene.set_world(World::preview(opened.recipe()));
    volume.reset();  // Its box may mean nothing in another world.
    last_volume_ = {};
    scene.open(scene.world().opening());
    document = std::move(opened);
    builder = {};
    notice.reset();
  });
}

void Session::save(const Next& next) {
  if (document.file().empty()) {
    save_as(next);
  } else {
    save_to(document.file(), next);
  }
}

void Session::save_as(const Next& next) {
  std::filesystem::path suggestion = document.file();
  if (suggestion.empty())
    suggestion = std::filesystem::path(document.name()).replace_extension("toml");
  const auto accept = [this, next](std::filesystem::path path) {
    if (!path.has_extension()) path += ".toml";
    save_to(path, next);
  };
  prompt = {"Save the recipe as:", {{"Save", accept}}, suggestion.string()};
}

void Session::save_to(const std::filesystem::path& path, const Next& next) {
  const auto write = [this, path, next](const std::string& /*input*/) {
    const auto backup = document.save(path);
    notify(backup ? fmt::format("Saved {}. The old text, with its comments, is in {}",
                                path.string(), backup->string())
                  : "Saved " + path.string());
    if (next) next();
  };
  if (!document.would_overwrite(path)) {
    attempt([&] { write({}); });
    return;
  }
  prompt = {path.string() + (path == document.file() ? " has changed on disk since it was loaded."
                                                     : " already exists."),
            {{"Save elsewhere", [this, next](const std::string&) { save_as(next); }},
             {"Overwrite", write}}};
}

void Session::settle_edits(const Next& next) {
  if (!document.has_unsaved_edits()) {
    attempt(next);
    return;
  }
  prompt = {document.name() + " has unsaved edits.",
            {{"Save", [this, next](const std::string&) { save(next); }},
             {"Discard", [next](const std::string&) { next(); }}}};
}

void Session::switch_volume() {
  if (volume) last_volume_ = *volume;
  volume = volume ? std::nullopt : std::optional(last_volume_);
}

void Session::take_screenshot() {
  if (!scene.awaits_drainage()) return save_screenshot();
  wants_screenshot_ = true;
  notify("The picture will be saved once it has its rivers.");
}

void Session::save_screenshot() {
  wants_screenshot_ = false;
  attempt([this] {
    const std::string stem = std::filesystem::path(document.name()).stem().string();
    std::string name;
    std::error_code ignored;
    for (int number = 1; name.empty() || std::filesystem::exists(name, ignored); ++number) {
      name = fmt::format("{}-{:03}.png", stem, number);
    }
    OutputFile file(name);
    write_screenshot(scene.picture(), file);
    notify("Saved " + name);
  });
}

void Session::start_export(const ExportRequest& request, const std::optional<Area>& area) {
  const auto start = [this, request, area](const std::string& /*input*/) {
    export_report.reset();
    const World& world = scene.world();
    const Terrain terrain = world.is_preview ? Terrain(world.recipe) : world.terrain;
    export_task.emplace(area ? terrain.flattened(*area) : terrain, request);
  };
  const auto output = std::visit([](const auto& options) { return options.output; }, request);
  std::error_code ignored;
  if (exists(output, ignored)) {
    prompt = {output.string() + " already exists.", {{"Overwrite", start}}};
  } else {
    attempt([&] { start({}); });
  }
}

void Session::finish_export() {
  attempt([this] {
    export_report = export_task->take_report();
    notify("Exported " + export_report->files.front().path.string());
  });
  export_task.reset();
}

void Session::quit() {
  const auto leave = [this](const std::string& /*input*/) {
    settle_edits([this] { has_quit = true; });
  };
  if (export_task) {
    prompt = {"An export is still running.", {{"Stop it and quit", leave}}};
  } else {
    leave({});
  }
}

void Session::notify(std::string text, bool is_error) {
  notice = {std::move(text), is_error};
}

void Session::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    notify(error.what(), error.kind() != Error::Kind::cancelled);
  } catch (const std::exception& error) {
    notify(error.what(), true);
  }
}

}  // namespace craton::viewer
