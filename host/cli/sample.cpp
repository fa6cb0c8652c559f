// craton sample: the ground under each point on standard input.
#include <algorithm>
#include <memory>
#include <system_error>

#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/system.h"
#include "host/cli/commands.h"
#include "host/cli/export_flags.h"
#include "host/cli/sample_writer.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/values.h"
#include "host/jobs/job.h"

namespace craton::cli {
namespace {

constexpr size_t read_bytes = size_t{1} << 18;
constexpr size_t most_sorted_bytes = size_t{1} << 23;
constexpr size_t max_line_bytes = size_t{1} << 16;

struct SampleArguments {
  SourceArguments source;
  std::optional<Area> area;
  BackendOptions backend;
  double detail = 0;
  std::vector<Map> channels;
  Console console;
};

/// Does not wait for a full buffer, so another program can send a point and wait for its answer.
std::string_view read_some(std::string& buffer) {
  try {
    return read_standard_input(buffer);
  } catch (const std::system_error& error) {
    fail_input("cannot read standard input: {}. Pipe the points in, or add < FILE.",
               error.code().message());
  }
}

/// Drained points are sorted by tile, so the more of them come together, the fewer tiles are made.
bool is_part_of_long_list(std::string_view text) {
  return text.size() >= 2048 && text.size() < most_sorted_bytes && standard_input_arrives(10);
}

/// What the input's points lie on.
Surface input_surface(const Terrain& terrain) {
  return terrain.area() ? Surface{.shape = Shape::plane} : terrain.recipe().surface;
}

class SampleStream {
 public:
  SampleStream(const Terrain& terrain, const SampleArguments& arguments,
               const BackendOptions& backend)
      : terrain_(terrain),
        arguments_(arguments),
        backend_(backend),
        reader_(input_surface(terrain)) {}

  /// Answers each whole line of `text`, and leaves the rest in it.
  void answer_lines(std::string& text) {
    std::vector<InputPoint> points;
    std::string_view rest = text;
    for (size_t end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
      if (const auto point = reader_.read(rest.substr(0, end))) points.push_back(*point);
      rest.remove_prefix(end + 1);
    }
    if (!points.empty()) answer(points);
    if (rest.size() > max_line_bytes) {
      fail_input("standard input has a line of over {} bytes. Write one point a line.",
                 max_line_bytes);
    }
    text.erase(0, text.size() - rest.size());
  }

  int64_t finish() {
    reader_.finish();
    print(writer().footer(describe_backend(backend_), terrain_.area()));
    return writer().count();
  }

 private:
  /// Made late, since the input decides the first columns.
  SampleWriter& writer() {
    if (!writer_) {
      arguments_.console.warn(reader_.warnings());
      print(
          writer_.emplace(terrain_, reader_.columns(), arguments_.channels, arguments_.console.json)
              .header());
    }
    return *writer_;
  }

  void answer(std::span<const InputPoint> points) {
    std::vector<Point> positions(points.size());
    std::ranges::transform(points, positions.begin(), &InputPoint::position);
    std::vector<Sample> samples;
    try {
      samples = terrain_.sample(positions, arguments_.detail, backend_);
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::input) throw;
      if (points.size() == 1) PointReader::fail_at(points.front().line, error.marked());
      // Halve the batch until the point at fault stands alone, to name its line.
      answer(points.first(points.size() / 2));
      answer(points.subspan(points.size() / 2));
      return;
    }
    print(writer().rows(points, samples));
  }

  Terrain terrain_;
  const SampleArguments& arguments_;
  BackendOptions backend_;
  PointReader reader_;
  std::optional<SampleWriter> writer_;
};

int run_sample(const SampleArguments& arguments) {
  const Console& console = arguments.console;
  const Stopwatch watch;
  const Terrain terrain = load_terrain(arguments.source, arguments.area);
  console.warn(terrain.marked_warnings());

  // A GPU takes longer to start than most lists take to sample, and text is the slow part of the
  // rest.
  BackendOptions backend = arguments.backend;
  if (backend.kind == BackendKind::automatic) backend.kind = BackendKind::cpu;
  backend = resolve(backend);
  if (terrain.compiled()->drainage) {
    JobMonitor monitor(console);
    prepare_drainage(*terrain.compiled(), backend, monitor.callback());
  }
  end_if_interrupted();

  if (is_terminal(stdin)) {
    console.note(fmt::format("Type a point a line, as {}. Ctrl-D ends.",
                             point_form(input_surface(terrain).shape)));
  }
  SampleStream stream(terrain, arguments, backend);
  TextDecoder decoder;
  std::string buffer(read_bytes, '\0');
  std::string text;
  for (std::string_view bytes = read_some(buffer); !bytes.empty(); bytes = read_some(buffer)) {
    decoder.decode(bytes, text);
    if (!terrain.compiled()->drainage || !is_part_of_long_list(text)) stream.answer_lines(text);
  }
  decoder.finish(text);
  stream.answer_lines(text += '\n');
  const int64_t count = stream.finish();
  console.note(fmt::format("sampled {} point{} on {} in {}", count_text(count),
                           count == 1 ? "" : "s", describe_backend(backend),
                           seconds_text(watch.seconds())));
  return 0;
}

}  // namespace

Command sample_command() {
  const auto arguments = std::make_shared<SampleArguments>();
  const Flag detail = value_flag(
      "--detail", "M",
      "Fade out octaves finer than this many metres. With 0, the default, every octave counts.",
      arguments->detail, to_non_negative);
  const auto to_map = one_of<Map>({map_names.begin(), map_names.end()});
  const Flag channel{
      .names = "--channel",
      .value = "NAME",
      .help = "Add a column for this channel, such as erosion, if it has none. Repeatable.",
      .take = [=](std::string_view text) { arguments->channels.push_back(to_map(text)); },
      .choices = to_map.names};
  return {
      .name = "sample",
      .summary =
          "Read points (x,z or lat,lon or x,y,z) on standard input, and print the ground as CSV.",
      .examples = R"(
        echo 120,-300 | craton sample alps
        echo 46.5,8 | craton sample earth --detail 30
        craton sample world.toml < spawn-points.csv > heights.csv)",
      .groups = {source_flags(arguments->source),
                 area_flags(arguments->area),
                 {"Sampling", {detail, channel}},
                 backend_flags(arguments->backend),
                 console_flags(arguments->console)},
      .run = [arguments] { return run_sample(*arguments); },
  };
}

}  // namespace craton::cli
