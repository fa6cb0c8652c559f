// Starts ranks on this machine alone.
#pragma once

#include <string_view>

namespace craton::test {

/// Open MPI's mpirun, kept to shared memory and loopback. It works as root, in a container, and
/// with more ranks than cores. Open MPI leaks from plug-ins that it unloads, which no suppression
/// can name, so a sanitized rank checks for all but leaks.
inline constexpr std::string_view local_mpirun =
    "env LSAN_OPTIONS=detect_leaks=0 "
    "mpirun --allow-run-as-root --oversubscribe --bind-to none --timeout 200 --host localhost "
    "--mca plm_rsh_agent false --mca pml ob1 --mca btl self,vader "
    "--mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo ";

}  // namespace craton::test
