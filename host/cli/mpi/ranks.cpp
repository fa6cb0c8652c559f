#include "host/cli/mpi/ranks.h"

#include <chrono>
#include <thread>

#include <mpi.h>

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/base/system.h"
#include "host/cli/shell/console.h"

namespace craton::cli {
namespace {

enum MessageTag { question_tag, answer_tag, outcome_tag };

constexpr int leader = 0;
constexpr int64_t most_tiles_an_answer = 16;

std::optional<MPI_Status> waiting_message() {
  int is_waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &is_waiting, &status);
  if (is_waiting == 0) return std::nullopt;
  return status;
}

/// MPI's own waits spin, on a core that another rank could use.
void sleep_briefly() {
  std::this_thread::sleep_for(std::chrono::microseconds(200));
}

std::string machine_name() {
  std::array<char, MPI_MAX_PROCESSOR_NAME> name{};
  int length = 0;
  MPI_Get_processor_name(name.data(), &length);
  return name.data();
}

}  // namespace

/// A rank's last message. All ranks run one build, so it travels as bytes.
struct Ranks::Outcome {
  TileTotals totals;
  Error::Kind kind{};
  std::array<char, 2048> reason{};  ///< Empty if all went well.
};

Ranks::Ranks(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  allows_threads_ = provided >= MPI_THREAD_SERIALIZED;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  tiles_made_.resize(leads() ? count_ : 0);

  MPI_Comm local{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &local);
  MPI_Comm_rank(local, &machine_.local_rank);
  MPI_Comm on_same_cores{};  // Ranks bound to one set of cores have the same first core.
  MPI_Comm_split(local, first_allowed_core(), rank_, &on_same_cores);
  MPI_Comm_rank(on_same_cores, &machine_.core_rank);
  MPI_Comm_size(on_same_cores, &machine_.core_ranks);
  MPI_Comm_free(&on_same_cores);
  MPI_Comm_free(&local);
  machine_.cores = core_count();
}

Ranks::~Ranks() {
  MPI_Finalize();
}

bool Ranks::agree_to_start(bool has_job) {
  if (!has_job_) {
    MPI_Bcast(&has_job, 1, MPI_CXX_BOOL, leader, MPI_COMM_WORLD);
    has_job_ = has_job;
  }
  return *has_job_;
}

void Ranks::begin(int64_t count, NextTile missing) {
  left_ = count;
  missing_ = std::move(missing);
  is_serving_ = true;
}

std::optional<int64_t> Ranks::next() {
  if (leads()) {
    serve();
    return take_missing();
  }
  if (mine_.empty()) {
    if (!has_asked_) ask();
    receive_answer();
  }
  if (mine_.empty()) return std::nullopt;
  const int64_t number = mine_.front();
  mine_.pop_front();
  if (mine_.empty()) ask();  // The answer comes while this tile is being made.
  return number;
}

void Ranks::end(TileTotals& totals) {
  if (!leads()) {
    report({totals});
    return;
  }
  wait_for_all();
  if (failure_) throw Error(*failure_);
  tiles_made_[leader] = totals.tiles;
  totals.add(others_);
}

void Ranks::abandon(const Error& error) {
  if (has_ended_) return;
  if (leads()) {
    wait_for_all();
    return;
  }
  const bool was_stopped = error.kind() == Error::Kind::cancelled;
  Outcome outcome{.kind = was_stopped ? Error::Kind::system : error.kind()};
  fmt::format("rank {} on {}: {}", rank_, machine_name(),
              was_stopped ? "stopped by a signal." : with_flags(error.marked()))
      .copy(outcome.reason.data(), outcome.reason.size() - 1);
  report(outcome);
}

std::optional<int64_t> Ranks::take_missing() {
  --left_;
  return missing_ ? missing_() : std::nullopt;
}

void Ranks::serve() {
  while (const std::optional<MPI_Status> message = is_serving_ ? waiting_message() : std::nullopt) {
    message->MPI_TAG == question_tag ? answer(message->MPI_SOURCE)
                                     : receive_outcome(message->MPI_SOURCE);
  }
}

void Ranks::answer(int rank) {
  // Batches shrink toward the end, so that all ranks finish together.
  const int64_t wanted = std::clamp<int64_t>(left_ / (8 * count_), 1, most_tiles_an_answer);
  std::vector<int64_t> numbers;
  while (std::ssize(numbers) < wanted) {
    const std::optional<int64_t> number = take_missing();
    if (!number) break;
    numbers.push_back(*number);
  }
  // Receive the request last, so that it can still be answered if the code above throws.
  MPI_Recv(nullptr, 0, MPI_BYTE, rank, question_tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  MPI_Send(numbers.data(), static_cast<int>(numbers.size()), MPI_INT64_T, rank, answer_tag,
           MPI_COMM_WORLD);
}

void Ranks::receive_outcome(int rank) {
  Outcome outcome;
  MPI_Recv(&outcome, sizeof(outcome), MPI_BYTE, rank, outcome_tag, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  ++ranks_done_;
  others_.add(outcome.totals);
  tiles_made_[rank] = outcome.totals.tiles;
  if (outcome.reason.front() == 0) return;
  missing_ = nullptr;
  if (!failure_) failure_.emplace(outcome.kind, outcome.reason.data());
}

void Ranks::wait_for_all() {
  missing_ = nullptr;
  is_serving_ = true;
  for (serve(); ranks_done_ < count_; serve()) sleep_briefly();
  has_ended_ = true;
}

void Ranks::ask() {
  MPI_Send(nullptr, 0, MPI_BYTE, leader, question_tag, MPI_COMM_WORLD);
  has_asked_ = true;
}

void Ranks::receive_answer() {
  while (!waiting_message()) sleep_briefly();
  std::array<int64_t, most_tiles_an_answer> numbers{};
  MPI_Status status;
  MPI_Recv(numbers.data(), numbers.size(), MPI_INT64_T, leader, answer_tag, MPI_COMM_WORLD,
           &status);
  int count = 0;
  MPI_Get_count(&status, MPI_INT64_T, &count);
  mine_.assign(numbers.begin(), numbers.begin() + count);
  has_asked_ = false;
}

void Ranks::report(const Outcome& outcome) {
  if (has_asked_) receive_answer();
  MPI_Send(&outcome, sizeof(outcome), MPI_BYTE, leader, outcome_tag, MPI_COMM_WORLD);
  has_ended_ = true;
}

}  // namespace craton::cli
