#include "viewer/document/world_builder.h"

#include <atomic>
#include <chrono>
#include <future>
#include <utility>

#include "craton/error.h"
#include "craton/recipe_io.h"

namespace craton::viewer {
namespace {

using std::chrono::steady_clock;

/// A build that finds its drainage in the disk cache shows no preview unless it takes this long.
constexpr std::chrono::milliseconds preview_delay{500};

bool is_ready(const std::future<World>& world) {
  return world.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

/// `volume` is the one that both recipes are shown with.
bool differs_only_in_look(Recipe first, const Recipe& second,
                          const std::optional<VoxelRequest>& volume) {
  const bool box_follows_view = volume && !volume->box;
  if (box_follows_view && (first.view.x != second.view.x || first.view.z != second.view.z)) {
    return false;
  }
  first.materials = second.materials;
  first.atmosphere = second.atmosphere;
  first.water = second.water;
  first.clouds = second.clouds;
  first.view = second.view;
  return first == second;
}

}  // namespace

/// One recipe's world and its preview, each made on a thread of its own.
class WorldBuilder::Build {
 public:
  Build(const Recipe& recipe, const std::optional<VoxelRequest>& volume,
        const BackendOptions& backend) {
    if (drains(recipe) && !volume) {
      preview_ = std::async(std::launch::async, [recipe] { return World::preview(recipe); });
    }
    world_ = std::async(std::launch::async, [this, recipe, volume, backend] {
      return World(recipe, volume, backend, [this](const Progress& progress) {
        fraction_ = progress.fraction;
        return !is_cancelled_;
      });
    });
  }
  ~Build() { cancel(); }
  Build(const Build&) = delete;
  Build& operator=(const Build&) = delete;

  void cancel() { is_cancelled_ = true; }
  [[nodiscard]] bool is_finished() const { return is_ready(world_); }
  [[nodiscard]] std::optional<double> progress() const {
    const double fraction = fraction_;
    return fraction >= 0 ? std::optional(fraction) : std::nullopt;
  }
  /// Whether the wait is worth a preview, or a fresh start after an edit.
  [[nodiscard]] bool is_slow() const {
    return progress() || steady_clock::now() - start_ > preview_delay;
  }
  [[nodiscard]] bool has_preview() const { return preview_.valid(); }

  /// Both throw what the build threw.
  std::optional<World> take_preview() {
    return is_ready(preview_) ? std::optional(preview_.get()) : std::nullopt;
  }
  World take_world() { return world_.get(); }

 private:
  steady_clock::time_point start_ = steady_clock::now();
  std::atomic<double> fraction_ = -1;
  std::atomic<bool> is_cancelled_ = false;
  std::future<World> preview_;
  std::future<World> world_;  ///< Last, so that its thread ends before the rest goes.
};

std::optional<World> WorldBuilder::follow(const Recipe& wanted, const World& shown,
                                          const std::optional<VoxelRequest>& volume,
                                          const BackendOptions& backend) {
  if (cancelled_ && cancelled_->is_finished()) cancelled_.reset();
  try {
    if (build_ && tried_) {
      const bool is_overtaken =
          volume != tried_volume_ || !differs_only_in_look(wanted, *tried_, volume);
      std::optional<World> world = poll(is_overtaken);
      if (world || build_) return world;
    }
    return start(wanted, shown, volume, backend);
  } catch (const Error& error) {
    error_ = error.what();
  } catch (const std::bad_alloc&) {
    error_ = "There is not enough memory for this.";
  }
  return {};
}

std::optional<double> WorldBuilder::drainage_progress() const {
  return build_ ? build_->progress() : std::nullopt;
}

std::optional<World> WorldBuilder::poll(bool is_overtaken) {
  if (build_->is_finished()) {
    error_.clear();
    return std::exchange(build_, nullptr)->take_world();
  }
  if (!build_->is_slow()) return {};
  // Even an overtaken build shows its preview, so that the terrain follows a moving slider.
  if (build_->has_preview()) {
    error_.clear();
    return build_->take_preview();
  }
  if (is_overtaken && tried_ && drains(*tried_) && !cancelled_) {
    cancelled_ = std::exchange(build_, nullptr);
    cancelled_->cancel();
    tried_.reset();
  }
  return {};
}

std::optional<World> WorldBuilder::start(const Recipe& wanted, const World& shown,
                                         const std::optional<VoxelRequest>& volume,
                                         const BackendOptions& backend) {
  const bool can_stay = !shown.is_preview && volume == shown.request;
  if (can_stay && wanted == shown.recipe) {
    tried_.reset();
    error_.clear();
    return {};
  }
  if (wanted == tried_ && volume == tried_volume_) return {};
  tried_ = wanted;
  tried_volume_ = volume;
  validate(wanted);
  if (can_stay && differs_only_in_look(wanted, shown.recipe, volume)) {
    error_.clear();
    World restyled = shown;
    restyled.recipe = wanted;
    return restyled;
  }
  build_ = std::make_shared<Build>(wanted, volume, backend);
  return {};
}

}  // namespace craton::viewer
