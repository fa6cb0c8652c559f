// Large arrays in huge pages. Touching fresh memory 4 KiB at a time costs more than filling it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace craton {

/// Asks for huge pages under memory that has not been touched yet. The system may ignore it.
void prefer_huge_pages(void* memory, size_t bytes);

/// Like `reserve(size() + more)`, but in huge pages, and growing geometrically.
template <class T>
void reserve_more(std::vector<T>& items, size_t more) {
  if (items.capacity() - items.size() >= more) return;
  std::vector<T> larger;
  larger.reserve(items.size() + std::max(items.size(), more));
  prefer_huge_pages(larger.data(), larger.capacity() * sizeof(T));
  larger.assign(items.begin(), items.end());
  items.swap(larger);
}

}  // namespace craton
