// What a function keeps between the rows of one place in a query, its call site. Only this file
// touches fn_extra. A call site has one such state, which nothing destroys.
#pragma once

#include <new>
#include <optional>
#include <tuple>

#include "pg/server/call.hpp"
#include "pg/server/memory.hpp"

namespace msketch::pg {

// Null until site_state has made it. It calls nothing, so it needs no guard.
template <class State>
State* existing_site_state(Call call) {
  return static_cast<State*>(call.fcinfo->flinfo->fn_extra);
}

// The first call makes it, as State(Host&, arguments...). It may own only that host's memory.
template <class State, class... Arguments>
State& site_state(Call call, Arguments... arguments) {
  FmgrInfo& site = *call.fcinfo->flinfo;
  if (site.fn_extra == nullptr) {
    MemoryContext context = frugal_context(site.fn_mcxt);
    auto* const host =
        new (ContextHost(context).allocate(sizeof(ContextHost), alignof(ContextHost)))
            ContextHost(context);
    site.fn_extra = new (host->allocate(sizeof(State), alignof(State))) State(*host, arguments...);
  }
  return *existing_site_state<State>(call);
}

// function(arguments...), worked out again only when they differ from the call site's last ones. In
// a generic plan, the server calls a function for every row even if they never change.
template <auto function, class... Numbers>
auto remembered(Call call, Numbers... arguments) {
  struct Last {
    explicit Last(Host& /*host*/) {}

    std::optional<std::tuple<Numbers...>> given;
    decltype(function(arguments...)) result{};
  };
  Last& last = site_state<Last>(call);
  if (last.given != std::tuple(arguments...)) {
    last.result = function(arguments...);
    last.given = {arguments...};
  }
  return last.result;
}

}  // namespace msketch::pg
