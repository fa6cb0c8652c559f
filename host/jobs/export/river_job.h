// Streams the reaches of a window, into a file or to the caller.
#pragma once

#include "craton/rivers.h"
#include "host/base/output_file.h"
#include "host/jobs/export/river_window.h"
#include "host/jobs/job.h"

namespace craton {

/// Tracing reads the network's tiles, so they are made in the CPU's own cache. Throws Error if the
/// backend asked for is not there, like any other job.
BackendOptions river_backend(const BackendOptions& options);

void export_rivers(Job& job, const ExportOptions& options, const FileFormat& format,
                   const ExportGrid& grid, OutputSet& files, ExportReport& report);

}  // namespace craton
