#include "craton/tiles.h"

#include <algorithm>
#include <utility>

#include "host/base/error.h"
#include "host/jobs/tiles/scheme.h"

namespace craton {
namespace {

/// Compression and compaction can beat the guess by far, and a full disk fails safely later.
constexpr double least_share_of_guess = 0.25;

void check_tiles_options(const TilesOptions& options) {
  if (options.base.output.empty()) fail_input("@output is empty. Name a folder for the tiles.");
  if (format_of(options.format) == nullptr) fail_input("@format is of no known kind.");
  if (options.shard && (options.shard->index < 0 || options.shard->index >= options.shard->count)) {
    fail_input("@shard {}/{}: I counts from 0, and must be less than N.", options.shard->index,
               options.shard->count);
  }
}

/// A grid is cut from a planet's area laid flat. A pyramid only refines there.
Terrain terrain_to_tile(const Terrain& terrain, const TilesOptions& options) {
  const bool is_planet = terrain.recipe().surface.shape == Shape::sphere;
  const bool flattens = options.area && is_planet && options.format != TileFormat::pyramid;
  return flattens ? terrain.flattened(*options.area) : terrain;
}

/// Iterates over the tiles of this run's shard that the folder lacks. Tiles are dealt to shards in
/// turn, so that each gets a similar mix of cheap and costly ground.
class MissingTiles {
 public:
  MissingTiles(const TileScheme& scheme, const TileFolder& folder, const Shard& shard,
               bool is_resumed)
      : scheme_(&scheme), folder_(&folder), shard_(shard), is_resumed_(is_resumed) {}

  [[nodiscard]] int64_t share() const {
    const int64_t count = scheme_->layout.count();
    return count > shard_.index ? (count - shard_.index - 1) / shard_.count + 1 : 0;
  }

  [[nodiscard]] int64_t count(Job& job) const {
    if (!is_resumed_) return share();
    job.begin_stage("scan", static_cast<double>(std::max<int64_t>(share(), 1)));
    int64_t missing = 0;
    for (int64_t turn = 0; turn < share(); ++turn) {
      missing += lacks(turn);
      job.advance(1);
    }
    return missing;
  }

  std::optional<int64_t> next() {
    while (turn_ < share() && is_resumed_ && !lacks(turn_)) ++turn_;
    if (turn_ == share()) return std::nullopt;
    ++given_;
    return number(turn_++);
  }

  [[nodiscard]] int64_t given() const { return given_; }

 private:
  [[nodiscard]] int64_t number(int64_t turn) const { return shard_.index + turn * shard_.count; }

  [[nodiscard]] bool lacks(int64_t turn) const {
    const TilesSize& tile = scheme_->one_tile;
    return !folder_->has_tile(scheme_->layout.at(number(turn)),
                              tile.is_exact ? static_cast<uint64_t>(tile.bytes) : 0);
  }

  const TileScheme* scheme_;
  const TileFolder* folder_;
  Shard shard_;
  bool is_resumed_;
  int64_t turn_ = 0;
  int64_t given_ = 0;
};

void follow_leader(Job& job, const TileScheme& scheme, TileFolder& folder, TileTeam& team,
                   TilesReport& report) {
  const auto next = [&] {
    const std::optional<int64_t> number = team.next();
    if (number) folder.join();
    return number;
  };
  job.begin_stage("tiles", 1);
  report.made =
      run_tile_workers(job, scheme, folder, next, [&](int64_t /*made*/) { job.advance(0); });
  folder.leave();
  team.end(report.made);
}

void make_missing(Job& job, const TileScheme& scheme, const TileFolder& folder,
                  MissingTiles& missing, TileTeam* team, TilesReport& report) {
  NextTile next = [&] { return missing.next(); };
  if (team != nullptr) {
    team->begin(report.size.missing, next);
    next = [team] { return team->next(); };
  }
  job.begin_stage("tiles", static_cast<double>(std::max<int64_t>(report.size.missing, 1)));
  int64_t counted = 0;
  report.made = run_tile_workers(job, scheme, folder, next, [&](int64_t made) {
    // Of other processes' tiles, the leader knows only how many it has handed out.
    const int64_t done = team != nullptr ? missing.given() : made;
    job.advance(static_cast<double>(done - std::exchange(counted, done)));
  });
  if (team != nullptr) team->end(report.made);
  job.advance(static_cast<double>(report.size.missing));
}

void lead_job(Job& job, const TileScheme& scheme, TileFolder& folder, const TilesOptions& options,
              TilesReport& report) {
  const TileFolder::Contents contents = folder.inspect(options.force);
  MissingTiles missing(scheme, folder, options.shard.value_or(Shard{}), contents.is_resumed);
  TilesSize& size = report.size = scheme.one_tile;
  size.tiles = scheme.layout.count();
  size.share = missing.share();
  job.timed("scan", [&] { size.missing = missing.count(job); });
  size.bytes *= static_cast<double>(size.missing);
  size.most_bytes *= static_cast<double>(size.missing);
  if (options.announce) options.announce(size);
  if (options.dry_run) {
    if (options.team != nullptr) options.team->end(report.made);
    return;
  }
  folder.require_room(size.bytes * (size.is_exact ? 1 : least_share_of_guess), size.missing,
                      contents);

  folder.claim(options.force);
  job.timed("tiles", [&] { make_missing(job, scheme, folder, missing, options.team, report); });
  if (options.shard) return;
  job.begin_stage("index", static_cast<double>(size.tiles));
  job.timed("index", [&] { scheme.write_index(job, folder); });
  folder.finish();
  report.index = folder.path() / scheme.layout.index_name();
}

}  // namespace

void TileTotals::add(const TileTotals& other) {
  tiles += other.tiles;
  bytes += other.bytes;
  triangles += other.triangles;
  clipped_samples += other.clipped_samples;
  heights = joined(heights, other.heights);
  measured_error = std::max(measured_error, other.measured_error);
}

TilesReport make_tiles(const Terrain& terrain, const TilesOptions& options) {
  const Stopwatch watch;
  check_tiles_options(options);
  const std::filesystem::path& path = options.base.output;
  TilesReport report;
  try {
    Job job(terrain_to_tile(terrain, options).compiled(), options.base.backend,
            options.base.progress);
    const auto scheme =
        (options.format == TileFormat::pyramid ? plan_pyramid : plan_tile_grid)(job, options);
    TileFolder folder(path, make_marker(*job.terrain(), scheme->settings, scheme->layout),
                      options.shard);
    if (options.team == nullptr || options.team->leads()) {
      lead_job(job, *scheme, folder, options, report);
      scheme->describe(report);
    } else {
      follow_leader(job, *scheme, folder, *options.team, report);
    }
    report.backend = describe_backend(job.backend_options());
    report.stages = job.times();
  } catch (const std::bad_alloc&) {
    fail_system("{}: ran out of memory. Lower @resolution or @threads.", path.string());
  } catch (const std::filesystem::filesystem_error& error) {
    fail_system("{}: {}.", error.path1().string(), error.code().message());
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::cancelled) throw;
    throw Error(error.kind(),
                "Cancelled. The finished tiles are kept, and the same job carries on from them.");
  }
  report.seconds = watch.seconds();
  return report;
}

}  // namespace craton
