#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "core/base/assert.hpp"
#include "core/base/host.hpp"

namespace msketch {

// Copying hundreds of megabytes to fresh pages takes long enough to need polls.
template <class T>
void copy_with_polls(Host& host, std::span<const T> items, T* target) {
  constexpr std::size_t kStride = (std::size_t{1} << 22) / sizeof(T);
  while (items.size() > kStride) {
    target = std::copy_n(items.data(), kStride, target);
    items = items.subspan(kStride);
    host.poll();
  }
  std::copy_n(items.data(), items.size(), target);
}

// An array in a host's memory. Unlike std::pmr::vector it leaves new items uninitialised, and a
// copy has to name the host that pays for it.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(Host& host) : host_(&host) {}
  Buffer(Host& host, std::size_t size) : Buffer(host) { resize(size); }
  Buffer(Host& host, std::span<const T> items) : Buffer(host) { append(items); }
  Buffer(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept : Buffer(*other.host_) { swap(other); }
  Buffer& operator=(const Buffer&) = delete;
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { release(); }

  Host& host() const { return *host_; }
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  bool empty() const { return size_ == 0; }

  T* data() { return data_; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  const T* begin() const { return data_; }
  T* end() { return data_ + size_; }
  const T* end() const { return data_ + size_; }
  T& operator[](std::size_t index) {
    MSKETCH_ASSERT(index < size_);
    return data_[index];
  }
  const T& operator[](std::size_t index) const {
    MSKETCH_ASSERT(index < size_);
    return data_[index];
  }

  // Takes exactly the room asked for.
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) reallocate(capacity);
  }

  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }

  // Adds `count` uninitialised items and returns the first.
  [[gnu::always_inline]] T* extend(std::size_t count) {
    if (count > capacity_ - size_) [[unlikely]]
      reallocate(std::max(size_ + count, 2 * capacity_));
    return data_ + std::exchange(size_, size_ + count);
  }

  [[gnu::always_inline]] void push_back(T item) { *extend(1) = item; }

  void append(std::span<const T> items) { copy_with_polls(*host_, items, extend(items.size())); }

 private:
  [[gnu::noinline]] void reallocate(std::size_t capacity) {
    Buffer larger(*host_);
    larger.data_ = static_cast<T*>(host_->allocate(capacity * sizeof(T), alignof(T)));
    larger.capacity_ = capacity;
    larger.size_ = size_;
    copy_with_polls<T>(*host_, {data_, size_}, larger.data_);
    swap(larger);
  }

  void release() {
    if (data_ != nullptr) host_->deallocate(data_, capacity_ * sizeof(T), alignof(T));
  }

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    std::swap(host_, other.host_);
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  Host* host_;
};

}  // namespace msketch
