#include "host/terrain/launch_group.h"

#include <algorithm>
#include <utility>

namespace craton {
namespace {

bool can_share_launch(const Batch& a, const Batch& b) {
  return a.width == b.width && a.height == b.height && a.channels == b.channels &&
         a.points.empty() == b.points.empty();
}

}  // namespace

void LaunchGroup::sample(const Batch& batch, const SampleBuffers& result) {
  std::unique_lock lock(mutex_);
  waiting_.push_back({&batch, result});
  const size_t round = rounds_;
  launch_if_all_wait();
  launched_.wait(lock, [&] { return rounds_ != round; });
  if (failure_) std::rethrow_exception(failure_);
}

void LaunchGroup::leave() {
  const std::scoped_lock lock(mutex_);
  --members_;
  launch_if_all_wait();
}

void LaunchGroup::launch_if_all_wait() {
  if (waiting_.empty() || std::ssize(waiting_) < members_) return;
  try {
    if (!failure_) launch();
  } catch (...) {
    failure_ = std::current_exception();
  }
  waiting_.clear();
  ++rounds_;
  launched_.notify_all();
}

void LaunchGroup::launch() {
  struct Joint {
    Batch batch;
    std::vector<Request> parts;
  };
  std::vector<Joint> joints;
  for (const Request& request : waiting_) {
    const Batch& part = *request.batch;
    const auto joint = std::ranges::find_if(joints, [&](const Joint& other) {
      return can_share_launch(other.batch, part) &&
             other.batch.shape().entries() + part.shape().entries() <= sampler_.batch_samples();
    });
    if (joint == joints.end()) {
      joints.push_back({part, {request}});
      continue;
    }
    Batch& batch = joint->batch;
    batch.rects.insert(batch.rects.end(), part.rects.begin(), part.rects.end());
    batch.points.insert(batch.points.end(), part.points.begin(), part.points.end());
    joint->parts.push_back(request);
  }

  const auto hand_out = [&](size_t index, const Batch& batch, const SampleBuffers& samples) {
    size_t first = 0;
    for (const Request& part : joints[index].parts) {
      const size_t entries = part.batch->shape().entries();
      each_buffer(
          batch.channels,
          [&](Channel, auto* to, const auto* from) { std::copy_n(from + first, entries, to); },
          part.result, samples);
      first += entries;
    }
  };
  sampler_.stream(joints.size(), [&](size_t index) { return joints[index].batch; }, hand_out);
}

}  // namespace craton
