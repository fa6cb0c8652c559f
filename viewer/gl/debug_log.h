// Collects the OpenGL driver's debug messages.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace craton::gl {

/// While it lives, gathers the current context's errors and its reports of undefined, deprecated
/// and unportable use. Hints about speed are left out. A context has one log at a time.
class DebugLog {
 public:
  DebugLog();
  DebugLog(const DebugLog&) = delete;
  DebugLog& operator=(const DebugLog&) = delete;
  ~DebugLog();

  /// The messages since the last call.
  std::vector<std::string> take() { return std::exchange(messages_, {}); }

 private:
  std::vector<std::string> messages_;
};

}  // namespace craton::gl
