// For tests of error messages.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

#include "craton/error.h"

namespace craton::test {

/// The message of the input Error that `action` throws, or else what happened instead.
template <class Action>
std::string refusal_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.kind() == Error::Kind::input ? error.what() : "(not an input error)";
  }
  return "(accepted)";
}

inline ::testing::AssertionResult mentions(std::string_view text,
                                           std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) {
    if (text.find(part) == std::string_view::npos) {
      return ::testing::AssertionFailure() << "\"" << part << "\" is not in: " << text;
    }
  }
  return ::testing::AssertionSuccess();
}

}  // namespace craton::test
