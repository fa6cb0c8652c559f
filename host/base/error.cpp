#include "host/base/error.h"

namespace craton {

std::string mark_options(fmt::string_view format) {
  const auto is_letter_at = [&](size_t i) {
    return i < format.size() && format[i] >= 'a' && format[i] <= 'z';
  };
  std::string marked;
  bool is_in_name = false;
  for (size_t i = 0; i < format.size(); ++i) {
    const bool joins = (format[i] == '_' || format[i] == '.') && is_letter_at(i + 1);
    if (is_in_name && !is_letter_at(i) && !joins) {
      marked += option_mark;
      is_in_name = false;
    }
    const bool starts_name = format[i] == '@' && is_letter_at(i + 1);
    marked += starts_name ? option_mark : format[i];
    is_in_name |= starts_name;
  }
  return is_in_name ? marked + option_mark : marked;
}

}  // namespace craton
