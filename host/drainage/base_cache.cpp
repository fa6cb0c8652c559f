#include "host/drainage/base_cache.h"

#include <algorithm>
#include <cstring>

#include "craton/version.h"
#include "host/base/error.h"
#include "host/base/input_file.h"
#include "host/base/output_file.h"
#include "host/base/system.h"

namespace craton::drainage {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view base_ending = ".drainage";

/// Takes eight bytes at a time, as FNV-1a would be most of the time of a read.
uint64_t hash_words(uint64_t hash, ByteSpan bytes) {
  for (size_t first = 0; first < bytes.size(); first += sizeof(uint64_t)) {
    uint64_t word = 0;
    std::memcpy(&word, &bytes[first], std::min(sizeof word, bytes.size() - first));
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 29U;
  }
  return hash;
}

uint64_t hash_input(const BaseInput& input) {
  const Settings& settings = input.settings;
  const BaseGrid& grid = settings.grid;
  Bytes bytes;
  append_bytes(bytes, text_bytes(CRATON_VERSION));
  append_values(bytes, sizeof(Node), grid.lattice.radius, grid.lattice.cell, grid.extent,
                grid.margin, settings.law, settings.sea_level.value_or(-HUGE_VALF),
                settings.lake_depth);
  uint64_t hash = hash_words(0, bytes);
  for (const std::vector<float>* values : {&input.targets, &input.hardness, &input.runoff})
    hash = hash_words(hash, std::as_bytes(std::span(*values)));
  return hash;
}

fs::path cache_folder() {
  const std::string chosen = environment_variable("CRATON_CACHE");
  if (!chosen.empty()) return chosen == "off" ? "" : chosen;
  const fs::path user = user_cache_folder();
  return user.empty() ? user : user / "craton";
}

}  // namespace

BaseCache::BaseCache(const BaseInput& input)
    : count_(input.targets.size()), key_(hash_input(input)), path_(cache_folder()) {
  if (!path_.empty()) path_ /= fmt::format("{:016x}{}", key_, base_ending);
}

uint64_t BaseCache::checksum(const std::vector<Node>& nodes) const {
  return hash_words(key_, std::as_bytes(std::span(nodes)));
}

std::vector<Node> BaseCache::read() const {
  if (path_.empty()) return {};
  try {
    const InputFile file(path_);
    uint64_t stored = 0;
    if (file.size() != sizeof stored + count_ * sizeof(Node)) return {};
    std::vector<Node> nodes(count_);
    file.read_at(0, std::as_writable_bytes(std::span(&stored, 1)));
    file.read_at(sizeof stored, std::as_writable_bytes(std::span(nodes)));
    if (stored != checksum(nodes)) return {};
    std::error_code read_only;
    fs::last_write_time(path_, fs::file_time_type::clock::now(), read_only);
    return nodes;
  } catch (const Error&) {
    return {};
  }
}

void BaseCache::write(const std::vector<Node>& nodes) const {
  const ByteSpan bytes = std::as_bytes(std::span(nodes));
  if (path_.empty() || bytes.size() > most_cache_bytes / 2) return;
  try {
    fs::create_directories(path_.parent_path());
    OutputFile file(path_);
    const uint64_t sum = checksum(nodes);
    file.append(std::as_bytes(std::span(&sum, 1)));
    file.append(bytes);
    file.commit();
    trim_folder();
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the next run solves again.
  }
}

// Other processes may add and remove files meanwhile. Only files of this cache are touched.
void BaseCache::trim_folder() const {
  std::vector<std::tuple<fs::file_time_type, uint64_t, fs::path>> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_.parent_path())) {
    const fs::path& path = entry.path();
    if (path.extension() != base_ending || path.stem().string().size() != 16) continue;
    std::error_code gone;
    const fs::file_time_type used = entry.last_write_time(gone);
    const uint64_t size = entry.file_size(gone);
    if (!gone) files.emplace_back(path == path_ ? fs::file_time_type::max() : used, size, path);
  }
  std::ranges::sort(files, std::greater());
  uint64_t total = 0;
  for (const auto& [used, size, path] : files) {
    total += size;
    std::error_code gone;
    if (total > most_cache_bytes) fs::remove(path, gone);
  }
}

}  // namespace craton::drainage
