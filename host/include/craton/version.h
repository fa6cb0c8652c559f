// The version of these headers, and of the library and programs built with them.
#pragma once

#define CRATON_VERSION_MAJOR 0
#define CRATON_VERSION_MINOR 1
#define CRATON_VERSION_PATCH 0

#define CRATON_DETAIL_QUOTE(major, minor, patch) #major "." #minor "." #patch
#define CRATON_DETAIL_EXPAND(major, minor, patch) CRATON_DETAIL_QUOTE(major, minor, patch)

/// The three as text, such as "1.2.3".
#define CRATON_VERSION \
  CRATON_DETAIL_EXPAND(CRATON_VERSION_MAJOR, CRATON_VERSION_MINOR, CRATON_VERSION_PATCH)
