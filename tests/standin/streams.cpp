// The stand-in's streams and events. Work runs as late as CUDA allows: when something waits for it.
#include <deque>
#include <map>
#include <memory>
#include <utility>

#include "tests/standin/state.h"

namespace craton::standin {
namespace {

struct Queue {
  int device = current_device();
  std::deque<std::function<void()>> waiting;
  size_t started = 0;
  double seconds = 0;  ///< When all that is queued will be done.
  bool has_unmapped = false;
};

/// A place in a queue, which it keeps alive.
struct Mark {
  std::shared_ptr<Queue> queue;
  size_t position = 0;
  double seconds = 0;

  [[nodiscard]] bool reached() const { return !queue || queue->started >= position; }
};

std::map<cudaStream_t, std::shared_ptr<Queue>>& queues() {
  static std::map<cudaStream_t, std::shared_ptr<Queue>> by_stream;
  return by_stream;
}

const std::shared_ptr<Queue>& queue_of(cudaStream_t stream) {
  const auto found = queues().find(stream);
  if (found == queues().end()) report_misuse("used the default stream, or a destroyed one");
  return found->second;
}

Mark end_of(const std::shared_ptr<Queue>& queue) {
  return {queue, queue->started + queue->waiting.size(), queue->seconds};
}

Mark& mark_of(cudaEvent_t event) {
  return *reinterpret_cast<Mark*>(event);
}

void run_up_to(const Mark& mark) {
  if (mark.reached()) return;
  const DeviceAccess access;
  while (!mark.reached()) {
    const std::function<void()> work = std::move(mark.queue->waiting.front());
    mark.queue->waiting.pop_front();
    ++mark.queue->started;
    --state().counts.queued;
    work();
  }
}

}  // namespace

void enqueue(cudaStream_t stream, std::function<void()> work) {
  queue_of(stream)->waiting.push_back(std::move(work));
  ++state().counts.queued;
}

void finish(cudaStream_t stream) {
  run_up_to(end_of(queue_of(stream)));
}

void finish_all_streams() {
  for (const auto& [stream, queue] : queues()) run_up_to(end_of(queue));
}

int device_of(cudaStream_t stream) {
  return queue_of(stream)->device;
}

void note_launch(cudaStream_t stream, size_t blocks) {
  Queue& queue = *queue_of(stream);
  queue.seconds += static_cast<double>(blocks) * state().settings.seconds_a_block;
  state().counts.launches_that_delay_opengl += queue.has_unmapped ? 1 : 0;
}

void note_mapping(cudaStream_t stream, bool is_mapped) {
  queue_of(stream)->has_unmapped = !is_mapped;
}

}  // namespace craton::standin

using namespace craton::standin;

// NOLINTBEGIN(*-parameter-name): CUDA's own names are in another style.
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  const Call call;
  if (call.status() != cudaSuccess) return call.status();
  const auto queue = std::make_shared<Queue>();
  *stream = reinterpret_cast<cudaStream_t>(queue.get());
  queues().emplace(*stream, queue);
  ++state().counts.alive;
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const Call call;
  finish(stream);
  queues().erase(stream);
  --state().counts.alive;
  return call.status();
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const Call call;
  finish(stream);
  return call.status();
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned /*flags*/) {
  const Call call;
  enqueue(stream, [mark = mark_of(event)] { run_up_to(mark); });
  return call.status();
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  const Call call;
  if (call.status() != cudaSuccess) return call.status();
  *event = reinterpret_cast<cudaEvent_t>(new Mark);
  ++state().counts.alive;
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  const Call call;
  delete &mark_of(event);
  --state().counts.alive;
  return call.status();
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  const Call call;
  mark_of(event) = end_of(queue_of(stream));
  return call.status();
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  const Call call;
  run_up_to(mark_of(event));
  return call.status();
}

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  const Call call;
  if (!mark_of(start).queue || !mark_of(end).queue) return cudaErrorInvalidResourceHandle;
  if (!mark_of(start).reached() || !mark_of(end).reached()) return cudaErrorNotReady;
  *milliseconds = static_cast<float>(1000 * (mark_of(end).seconds - mark_of(start).seconds));
  return call.status();
}

// Says "not yet" once, so that code which polls is tested both ways.
cudaError_t cudaEventQuery(cudaEvent_t event) {
  const Call call;
  if (call.status() != cudaSuccess || mark_of(event).reached()) return call.status();
  run_up_to(mark_of(event));
  return cudaErrorNotReady;
}
// NOLINTEND(*-parameter-name)
