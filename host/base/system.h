// What the operating system says about this machine and process, and its standard streams.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace craton {

/// The CPU's model name, or "an unnamed CPU".
std::string cpu_name();
/// Empty if it is not set.
std::string environment_variable(const char* name);
/// XDG_CACHE_HOME, or else .cache in the home folder. Empty if neither is set.
std::filesystem::path user_cache_folder();

uint64_t physical_memory_bytes();
/// The lowest-numbered core that this process may run on.
int first_allowed_core();

bool is_terminal(std::FILE* stream);

/// Reads whatever has arrived into `buffer`, and waits only if nothing has. Returns the bytes read,
/// which are none at the end of the input. Throws std::system_error.
std::string_view read_standard_input(std::span<char> buffer);
/// Whether more input, or its end, arrives within that time.
bool standard_input_arrives(int milliseconds);

}  // namespace craton
