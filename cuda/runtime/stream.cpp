#include "cuda/runtime/stream.h"

#include "cuda/runtime/check.h"

namespace craton::gpu {

Stream::Stream() {
  check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
  owned_.reset(handle_);
}

void Stream::Destroy::operator()(CUstream_st* stream) const noexcept {
  cudaStreamSynchronize(stream);
  cudaStreamDestroy(stream);
}

void Stream::copy_bytes(void* to, const void* from, size_t bytes, Direction direction) const {
  if (bytes == 0) return;
  const cudaMemcpyKind kind =
      direction == Direction::upload ? cudaMemcpyHostToDevice : cudaMemcpyDeviceToHost;
  check(cudaMemcpyAsync(to, from, bytes, kind, handle()), "cudaMemcpyAsync");
}

void Stream::zero_bytes(void* device, size_t bytes) const {
  if (bytes > 0) check(cudaMemsetAsync(device, 0, bytes, handle()), "cudaMemsetAsync");
}

void Stream::wait_for(const Event& event) const {
  check(cudaStreamWaitEvent(handle(), event.handle(), 0), "cudaStreamWaitEvent");
}

void Stream::synchronize() const {
  check(cudaStreamSynchronize(handle()), "cudaStreamSynchronize");
}

Event::Event() {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, cudaEventBlockingSync), "cudaEventCreateWithFlags");
  handle_.reset(event);
}

void Event::Destroy::operator()(CUevent_st* event) const noexcept {
  cudaEventDestroy(event);
}

void Event::record(const Stream& stream) const {
  check(cudaEventRecord(handle(), stream.handle()), "cudaEventRecord");
}

bool Event::reached() const {
  const cudaError_t status = cudaEventQuery(handle());
  if (status == cudaErrorNotReady) return false;
  check(status, "cudaEventQuery");
  return true;
}

void Event::synchronize() const {
  check(cudaEventSynchronize(handle()), "cudaEventSynchronize");
}

double Event::seconds_since(const Event& earlier) const {
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, earlier.handle(), handle()), "cudaEventElapsedTime");
  return milliseconds / 1000.0;
}

}  // namespace craton::gpu
