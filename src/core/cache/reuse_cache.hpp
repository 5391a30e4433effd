#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <memory_resource>
#include <string_view>
#include <unordered_map>

#include "core/base/assert.hpp"
#include "core/base/metered_host.hpp"
#include "core/cache/sightings.hpp"

namespace msketch {

// A hash of a few parts of a long label, and one of all of it.
std::uint64_t quick_label_hash(std::string_view label);
std::uint64_t full_label_hash(std::string_view label);

struct LeaveAlone {
  void operator()(auto& /*value*/) const {}
};

// Keeps what was made from values that come again, within a memory limit. A value is known by its
// label, a string of bytes.
//
// A scan shows each value once, so a value is kept only when it comes back. A join goes round and
// round its values, and dropping the least recently used would drop the very one that it needs
// next. So in a full cache a value takes the place of another only if that one has not been used
// since the newcomer was last seen. A round that is too long then finds a steady share of its
// values here, and values that are no longer asked for still make way.
template <class Value>
class ReuseCache {
  struct Entry;
  struct Unpin {
    void operator()(Entry* entry) const { --entry->pins; }
  };

 public:
  // A value stays in the cache for as long as one of these points to it.
  class Pin {
   public:
    Pin() = default;
    explicit Pin(Entry& entry) : entry_(&entry) { ++entry.pins; }

    explicit operator bool() const { return entry_ != nullptr; }
    const Value& operator*() const { return entry_->value; }

   private:
    std::unique_ptr<Entry, Unpin> entry_;
  };

  // Values that are costly to make can be kept on trial from the first time that they are seen: the
  // latest always, and as many more as fit in `trial_bytes`.
  explicit ReuseCache(Host& host, std::size_t trial_bytes = 0)
      : host_(host), sightings_(host_), trial_limit_(trial_bytes) {}
  ReuseCache(const ReuseCache&) = delete;
  ReuseCache& operator=(const ReuseCache&) = delete;
  ~ReuseCache() = default;

  std::size_t held() const { return host_.held(); }

  // Returns the kept value, or keeps and returns make(Host&), or returns nothing if that is not
  // worth keeping. Values that are pinned or were used last are kept even beyond the limit.
  //
  // Once a value has proved popular, and if there is room, improve(Value&) may spend more time and
  // memory on it.
  template <class Make, class Improve = LeaveAlone>
  Pin fetch(std::string_view label, std::size_t limit, Make make, Improve improve = {}) {
    ++now_;
    std::uint64_t hash = quick_label_hash(label);
    auto found = index_.find(hash);
    if (found != index_.end() && !found->second->has(label)) {
      hash = full_label_hash(label);
      found = index_.find(hash);
      if (found != index_.end() && !found->second->has(label)) return {};
    }
    if (found != index_.end()) {
      if (++found->second->hits == kPopularHits && held() < limit) improve(found->second->value);
      return use(found->second);
    }

    const bool deserves = deserves_place(sightings_.note(hash, now_), limit);
    if (deserves || trial_limit_ > 0) add(label, hash, !deserves, make);
    trim(limit);
    return deserves ? Pin(kept_.front()) : trial_limit_ > 0 ? Pin(on_trial_.front()) : Pin();
  }

 private:
  static constexpr std::uint64_t kPopularHits = 4;

  struct Entry {
    bool has(std::string_view other) const {
      return other == std::string_view(label.data(), label.size());
    }

    Buffer<char> label;
    Value value;
    std::uint64_t hash;
    Sightings::Time used;
    std::size_t trial_bytes = 0;  // its size while it is on trial, and 0 afterwards
    int pins = 0;
    std::uint64_t hits = 0;
  };

  using List = std::pmr::list<Entry>;  // the one used last comes first

  Pin use(typename List::iterator entry) {
    kept_.splice(kept_.begin(), entry->trial_bytes > 0 ? on_trial_ : kept_, entry);
    trial_bytes_ -= std::exchange(entry->trial_bytes, 0);
    entry->used = now_;
    return Pin(*entry);
  }

  bool deserves_place(std::optional<Sightings::Time> seen, std::size_t limit) const {
    if (!seen) return false;
    // Its size is not known yet, so that of the last one stands in.
    if (kept_.empty() || held() - trial_bytes_ + last_bytes_ <= limit) return true;
    return now_ - kept_.back().used > now_ - *seen;
  }

  // If anything throws, the cache is as it was.
  template <class Make>
  void add(std::string_view label, std::uint64_t hash, bool on_trial, Make make) {
    const std::size_t before = held();
    List one(&host_);
    one.push_back({Buffer<char>(host_, label), make(host_), hash, now_});
    index_.emplace(hash, one.begin());
    last_bytes_ = held() - before;
    if (on_trial) trial_bytes_ += one.front().trial_bytes = last_bytes_;
    List& list = on_trial ? on_trial_ : kept_;
    list.splice(list.begin(), one);
  }

  void trim(std::size_t limit) {
    while ((trial_bytes_ > trial_limit_ || held() > limit) && drop_oldest(on_trial_)) {
    }
    while (held() - trial_bytes_ > limit && drop_oldest(kept_)) {
    }
  }

  bool drop_oldest(List& list) {
    if (list.size() < 2 || list.back().pins > 0) return false;
    MSKETCH_ASSERT(index_.contains(list.back().hash));
    index_.erase(list.back().hash);
    trial_bytes_ -= list.back().trial_bytes;
    list.pop_back();
    return true;
  }

  MeteredHost host_;
  Sightings sightings_;
  List kept_{&host_};
  List on_trial_{&host_};
  std::pmr::unordered_map<std::uint64_t, typename List::iterator> index_{&host_};
  std::size_t trial_limit_;
  std::size_t trial_bytes_ = 0;
  std::size_t last_bytes_ = 0;
  Sightings::Time now_ = 0;
};

}  // namespace msketch
