// The ranks of an MPI job, as a team. Each asks rank 0 for more tiles as it runs out, so one that
// meets mountains simply makes fewer. Rank 0 makes tiles too, and answers between their steps.
#pragma once

#include <deque>

#include "craton/error.h"
#include "craton/tiles.h"
#include "host/cli/mpi/machine_share.h"

namespace craton::cli {

class Ranks final : public TileTeam {
 public:
  /// Starts MPI, which the destructor ends.
  Ranks(int& argc, char**& argv);
  ~Ranks() override;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  /// Its `gpus` is left for the caller to set.
  [[nodiscard]] const MachineShare& machine() const { return machine_; }
  /// Whether this MPI lets any thread call it, one at a time.
  [[nodiscard]] bool allows_threads() const { return allows_threads_; }
  /// How many tiles each rank made, once the leader's `end` has returned.
  [[nodiscard]] const std::vector<int64_t>& tiles_made() const { return tiles_made_; }

  /// Returns the leader's `has_job` in every rank. Later calls repeat the first result.
  bool agree_to_start(bool has_job);
  /// In the leader, answers whoever is waiting. Call it often.
  void serve();
  /// Ends this rank's part after a failure. Another rank sends it to the leader, which stops all.
  void abandon(const Error& error);

  [[nodiscard]] bool leads() const override { return rank_ == 0; }
  void begin(int64_t count, NextTile missing) override;
  std::optional<int64_t> next() override;
  void end(TileTotals& totals) override;

 private:
  struct Outcome;

  std::optional<int64_t> take_missing();
  void answer(int rank);
  void receive_outcome(int rank);
  void wait_for_all();

  void ask();
  void receive_answer();
  void report(const Outcome& outcome);

  int rank_ = 0;
  int count_ = 1;
  MachineShare machine_;
  bool allows_threads_ = false;
  std::optional<bool> has_job_;
  bool has_ended_ = false;

  // Used by the leader.
  bool is_serving_ = false;
  NextTile missing_;  ///< Empty once nothing more is to be handed out.
  int64_t left_ = 0;
  int ranks_done_ = 1;
  TileTotals others_;
  std::vector<int64_t> tiles_made_;
  std::optional<Error> failure_;

  // Used by the other ranks.
  std::deque<int64_t> mine_;
  bool has_asked_ = false;
};

}  // namespace craton::cli
