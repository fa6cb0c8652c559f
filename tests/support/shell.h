// Runs the real programs as a user would: from a shell, in an empty folder.
// The target must define CRATON_PROGRAM_DIR.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <sys/wait.h>

#include "tests/support/refusal.h"

namespace craton::test {

template <class Value>
std::string bytes_of(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

struct Outcome {
  int exit_code = -1;
  std::string out;
  std::string err;
};

class ShellTest : public testing::Test {
 public:
  ShellTest() {
    std::string name = testing::TempDir() + "craton-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    root_ = name;
    std::filesystem::create_directory(path(""));
  }
  ~ShellTest() override { std::filesystem::remove_all(root_); }

  [[nodiscard]] std::filesystem::path path(const std::string& name) const {
    return root_ / "work" / name;
  }

  void write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  /// The names in the folder, hidden ones too.
  [[nodiscard]] std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(path(""))) {
      names.insert(entry.path().filename());
    }
    return names;
  }

  /// Runs a bash script. A pipeline fails if any part of it does.
  // NOLINTNEXTLINE(readability-make-member-function-const): it changes the folder.
  Outcome run(const std::string& script, const std::string& input = "") {
    write("../script", "PATH=\"" CRATON_PROGRAM_DIR ":$PATH\"\n" + script + "\n");
    write("../in", input);
    const std::string command =
        "cd '" + path("").string() + "' && bash -o pipefail ../script <../in >../out 2>../err";
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
  }

  /// The standard output of a script that must succeed.
  std::string output_of(const std::string& script, const std::string& input = "") {
    const Outcome outcome = run(script, input);
    EXPECT_EQ(outcome.exit_code, 0) << script << '\n' << outcome.err;
    return outcome.out;
  }

  /// The script must exit with 2, and say each of `parts` on standard error.
  void expect_refused(const std::string& script, std::initializer_list<std::string_view> parts,
                      const std::string& input = "") {
    const Outcome outcome = run(script, input);
    EXPECT_EQ(outcome.exit_code, 2) << script << '\n' << input.substr(0, 200) << outcome.err;
    EXPECT_TRUE(mentions(outcome.err, parts)) << script;
  }

 private:
  std::filesystem::path root_;
};

}  // namespace craton::test
