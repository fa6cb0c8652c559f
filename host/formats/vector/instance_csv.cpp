#include "host/formats/vector/instance_csv.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/base/words.h"

namespace craton {
namespace {

constexpr size_t longest_number = 24;

/// A comma, then `value` to three decimals. It is several times as fast as printing a double.
char* put_thousandths(char* out, double value) {
  const auto count = (static_cast<uint64_t>(std::abs(value) * 2000) + 1) / 2;
  *out++ = ',';
  if (value < 0 && count != 0) *out++ = '-';
  out = std::to_chars(out, out + longest_number, count / 1000).ptr;
  *out++ = '.';
  for (const uint64_t place : {100, 10, 1}) *out++ = static_cast<char>('0' + count / place % 10);
  return out;
}

}  // namespace

void append_instance_rows(std::string& text, std::string_view name,
                          std::span<const Instance> instances) {
  const std::string cell = csv_text(name);
  const size_t before = text.size();
  text.resize(before + instances.size() * (cell.size() + 5 * longest_number));
  char* out = text.data() + before;
  for (const Instance& instance : instances) {
    out = std::ranges::copy(cell, out).out;
    for (const double coordinate : instance.position) out = put_thousandths(out, coordinate);
    out = put_thousandths(put_thousandths(out, instance.yaw), instance.scale);
    *out++ = '\n';
  }
  text.resize(static_cast<size_t>(out - text.data()));
}

}  // namespace craton
