// Sorting and selection that answer a cancel. Partitioning is free of branches, which on random
// keys makes it several times faster than the standard library's.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <utility>

#include "core/host.hpp"

namespace msketch {
namespace order_detail {

inline constexpr std::size_t kSmall = 12;

template <class T, class Before>
void insertion_sort(std::span<T> items, Before before) {
  for (std::size_t i = 1; i < items.size(); ++i) {
    const T item = items[i];
    std::size_t place = i;
    for (; place > 0 && before(item, items[place - 1]); --place) items[place] = items[place - 1];
    items[place] = item;
  }
}

// Returns where the pivot ends up.
template <class T, class Before>
std::size_t partition(std::span<T> items, Before before, Pacer& pacer) {
  T* low = &items[items.size() / 4];
  T* middle = &items[items.size() / 2];
  T* high = &items[items.size() - 1 - items.size() / 4];
  if (before(*high, *low)) std::swap(low, high);
  middle = before(*middle, *low) ? low : before(*high, *middle) ? high : middle;
  const T pivot = std::exchange(*middle, items.back());

  constexpr std::size_t kStride = 4096;
  const std::size_t count = items.size() - 1;
  T* split = items.data();
  for (std::size_t start = 0; start < count; start += kStride) {
    const std::span<T> stride = items.subspan(start, std::min(kStride, count - start));
    for (T& slot : stride) {
      const T item = slot;
      slot = *split;
      *split = item;
      split += static_cast<std::size_t>(before(item, pivot));
    }
    pacer.tick(stride.size());
  }
  items.back() = *split;
  *split = pivot;
  return static_cast<std::size_t>(split - items.data());
}

// Ends what partitioning left: a short run, or a long one that defeated the choice of pivots.
template <class T, class Before>
void finish(std::span<T> items, Before before, Pacer& pacer) {
  if (items.size() <= kSmall) return insertion_sort(items, before);
  std::sort(items.begin(), items.end(), [&](const T& a, const T& b) {
    pacer.tick();
    return before(a, b);
  });
}

inline int depth_limit(std::size_t count) { return 2 * static_cast<int>(std::bit_width(count)); }

template <class T, class Before>
void sort(std::span<T> items, Before before, Pacer& pacer, int depth) {
  while (items.size() > kSmall && depth-- > 0) {
    const std::size_t split = partition(items, before, pacer);
    sort(items.first(split), before, pacer, depth);
    items = items.subspan(split + 1);
  }
  finish(items, before, pacer);
}

}  // namespace order_detail

template <class T, class Before>
void sort_items(Host& host, std::span<T> items, Before before) {
  Pacer pacer(host);
  order_detail::sort(items, before, pacer, order_detail::depth_limit(items.size()));
}

// As std::nth_element. Needs nth < items.size().
template <class T, class Before>
void select_nth(Host& host, std::span<T> items, std::size_t nth, Before before) {
  Pacer pacer(host);
  int depth = order_detail::depth_limit(items.size());
  while (items.size() > order_detail::kSmall && depth-- > 0) {
    const std::size_t split = order_detail::partition(items, before, pacer);
    if (split == nth) return;
    if (nth < split) {
      items = items.first(split);
    } else {
      items = items.subspan(split + 1);
      nth -= split + 1;
    }
  }
  order_detail::finish(items, before, pacer);
}

}  // namespace msketch
