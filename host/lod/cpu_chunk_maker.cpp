// Chunks made on worker threads, one chunk at a time each.
#include <algorithm>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>

#include "cuda/mesh/lod/write.h"
#include "host/device/cpu_backend.h"
#include "host/lod/chunk_maker.h"

namespace craton::lod {
namespace {

/// One worker's memory.
class ChunkWorkbench {
 public:
  explicit ChunkWorkbench(InstructionSet instruction_set)
      : own_(instruction_set), quarters_(instruction_set) {}

  FinishedChunk make(const CompiledTerrain& terrain, const ChunkRequest& order, ChunkData& data) {
    const ChunkBatches batches({&order, 1});
    const ChunkSamples samples{own_.evaluate(terrain.view(), batches.own),
                               quarters_.evaluate(terrain.view(), batches.quarters).height};
    FinishedChunk made{order.slot};
    plan_chunk(SerialTeam{}, order.job, samples, *plan_, made.summary);
    write_chunk(SerialTeam{}, order.job, samples, *plan_, made.summary, data.output());
    return made;
  }

 private:
  CpuEvaluator own_;
  CpuEvaluator quarters_;
  std::unique_ptr<ChunkPlan> plan_ = std::make_unique<ChunkPlan>();
};

class CpuChunkMaker final : public ChunkMaker {
 public:
  CpuChunkMaker(const BackendOptions& resolved, ChunkStore& store)
      : options_(resolved), store_(store) {
    for (int worker = 0; worker < resolved.threads; ++worker) {
      workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
    }
  }

  [[nodiscard]] size_t room() const override {
    // Enough to last the workers a slow frame, and few enough to follow a turning camera.
    return std::clamp<size_t>(24 * workers_.size(), 64, 256) - under_way_;
  }

  void submit(const TerrainPtr& terrain, std::span<const ChunkRequest> orders) override {
    const std::scoped_lock lock(mutex_);
    for (const ChunkRequest& order : orders) {
      if (spare_.empty()) spare_.push_back(std::make_unique_for_overwrite<ChunkData>());
      queued_.push_back({terrain, order, std::move(spare_.back())});
      spare_.pop_back();
      ++under_way_;
    }
    has_work_.notify_all();
  }

  std::vector<FinishedChunk> collect() override {
    std::vector<Task> finished;
    {
      const std::scoped_lock lock(mutex_);
      if (failure_) std::rethrow_exception(failure_);
      finished.swap(finished_);
    }
    std::vector<FinishedChunk> made;
    for (Task& task : finished) {
      store_.upload(task.made, *task.data);
      made.push_back(task.made);
      spare_.push_back(std::move(task.data));
    }
    under_way_ -= finished.size();
    return made;
  }

  void wait() override {
    // Waking for half of them spares the caller a selection for every chunk.
    std::unique_lock lock(mutex_);
    has_results_.wait(lock, [&] { return failure_ || 2 * finished_.size() >= under_way_; });
  }

  [[nodiscard]] std::string description() const override { return describe_backend(options_); }

 private:
  struct Task {
    TerrainPtr terrain;
    ChunkRequest order;
    std::unique_ptr<ChunkData> data;
    FinishedChunk made;
  };

  void work(const std::stop_token& stop) try {
    ChunkWorkbench bench(options_.instruction_set);
    std::unique_lock lock(mutex_);
    while (has_work_.wait(lock, stop, [&] { return !queued_.empty(); }) && !stop.stop_requested()) {
      Task task = std::move(queued_.front());
      queued_.pop_front();
      lock.unlock();
      task.made = bench.make(*task.terrain, task.order, *task.data);
      lock.lock();
      finished_.push_back(std::move(task));
      has_results_.notify_one();
    }
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    failure_ = std::current_exception();
    has_results_.notify_one();
  }

  const BackendOptions options_;
  ChunkStore& store_;
  size_t under_way_ = 0;  ///< Submitted and not collected.
  std::vector<std::unique_ptr<ChunkData>> spare_;

  std::mutex mutex_;  ///< Guards the three members after the conditions.
  std::condition_variable_any has_work_;
  std::condition_variable has_results_;
  std::deque<Task> queued_;
  std::vector<Task> finished_;
  std::exception_ptr failure_;

  std::vector<std::jthread> workers_;  ///< Last, so that they stop before the rest goes.
};

}  // namespace

std::unique_ptr<ChunkMaker> make_cpu_chunk_maker(const BackendOptions& resolved,
                                                 ChunkStore& store) {
  return std::make_unique<CpuChunkMaker>(resolved, store);
}

}  // namespace craton::lod
