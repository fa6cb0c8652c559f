// Files that appear whole or not at all.
#pragma once

#include <deque>
#include <filesystem>

#include "host/base/error.h"
#include "host/base/sink.h"

namespace craton {

/// A temporary file that `commit` renames into place, and that is removed otherwise. Where the file
/// system allows it has no name until then, so that even a killed process leaves nothing behind.
class OutputFile final : public Sink {
 public:
  /// Throws an input Error if the folder is missing or read-only, or `path` cannot be replaced.
  /// The temporary file goes in `scratch_folder`, if given, which must be on the same disk. Its
  /// owner checks the space for all its files at once, so `require_space` then does nothing.
  explicit OutputFile(std::filesystem::path path, std::filesystem::path scratch_folder = {});
  ~OutputFile() override;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// Throws an input Error unless the disk has room for this many more bytes.
  void require_space(uint64_t bytes,
                     std::string_view remedy = format_message("lower @resolution")) const;
  /// Preallocates a file that will be exactly this long, which makes writing faster.
  void reserve(uint64_t bytes) const;

  void write_at(uint64_t offset, ByteSpan bytes) override;
  [[nodiscard]] uint64_t size() const override { return size_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Ends the writing, and does every step that a full disk could fail.
  void close();
  /// Closes the file if need be, and puts it in the place of any earlier one.
  void commit();

 private:
  [[noreturn]] void fail_writing() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  ///< `path_` with a symbolic link followed.
  std::filesystem::path scratch_folder_;
  bool is_part_of_job_;
  std::filesystem::path temporary_;  ///< Empty while the file has no name.
  int descriptor_ = -1;
  uint64_t size_ = 0;
};

/// Files that belong together, such as a raster and its sidecar: none replaces an earlier file
/// until all are whole.
class OutputSet {
 public:
  OutputFile& add(const std::filesystem::path& path) { return files_.emplace_back(path); }
  void commit();
  [[nodiscard]] const std::deque<OutputFile>& files() const { return files_; }

 private:
  std::deque<OutputFile> files_;
};

/// Whether this looks like the name of an unfinished OutputFile.
bool is_temporary_name(std::string_view name);

}  // namespace craton
