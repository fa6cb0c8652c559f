// CUDA streams and events. Every failure is thrown as an Error that names the call.
#pragma once

#include <cstddef>
#include <memory>

struct CUstream_st;
struct CUevent_st;

namespace craton::gpu {

class Event;

/// Runs work in order, asynchronously. Never waits for another stream, not even the default one.
class Stream {
 public:
  Stream();
  /// Wraps the caller's stream. The destructor neither synchronises nor destroys it.
  explicit Stream(CUstream_st* borrowed) : handle_(borrowed) {}

  /// From pinned memory this returns at once, so leave the source alone until the copy is done.
  /// Any other source may be reused as soon as this returns.
  template <class T>
  void upload(T* device, const T* host, size_t count) const {
    copy_bytes(device, host, count * sizeof(T), Direction::upload);
  }
  /// Wait for the stream, or for a later Event, before reading `host`.
  template <class T>
  void download(T* host, const T* device, size_t count) const {
    copy_bytes(host, device, count * sizeof(T), Direction::download);
  }
  template <class T>
  void zero(T* device, size_t count) const {
    zero_bytes(device, count * sizeof(T));
  }

  /// Makes this stream's later work wait for the event. Does not block the host.
  void wait_for(const Event& event) const;
  /// Blocks until all its work is done, and throws if any of it failed.
  void synchronize() const;

  [[nodiscard]] CUstream_st* handle() const { return handle_; }

 private:
  enum class Direction { upload, download };
  /// Waits for the stream first, so that no work outlives it.
  struct Destroy {
    void operator()(CUstream_st* stream) const noexcept;
  };

  void copy_bytes(void* to, const void* from, size_t bytes, Direction direction) const;
  void zero_bytes(void* device, size_t bytes) const;

  CUstream_st* handle_ = nullptr;
  std::unique_ptr<CUstream_st, Destroy> owned_;
};

/// A CUDA event. One that was never recorded counts as reached.
class Event {
 public:
  Event();

  /// Records the event after all the work now in the stream.
  void record(const Stream& stream) const;
  /// Never blocks.
  [[nodiscard]] bool reached() const;
  /// Blocks until the event is reached. Sleeps, not spins, to free the core for file writers.
  void synchronize() const;
  /// Both events have been recorded and reached.
  [[nodiscard]] double seconds_since(const Event& earlier) const;

  [[nodiscard]] CUevent_st* handle() const { return handle_.get(); }

 private:
  struct Destroy {
    void operator()(CUevent_st* event) const noexcept;
  };

  std::unique_ptr<CUevent_st, Destroy> handle_;
};

}  // namespace craton::gpu
