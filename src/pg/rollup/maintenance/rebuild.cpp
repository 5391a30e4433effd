#include "pg/rollup/maintenance/rebuild.hpp"

#include "pg/rollup/common/errors.hpp"
#include "pg/rollup/definition/health.hpp"
#include "pg/rollup/maintenance/board.hpp"
#include "pg/rollup/maintenance/deleted_groups.hpp"
#include "pg/rollup/write/append.hpp"
#include "pg/rollup/write/transaction.hpp"

namespace msketch::pg::rollup {
namespace {

// A brief settling takes the first groups that have about so many rows, and at least one. But if
// that would take many rounds, each of which may scan the source, it takes a share of them all.
constexpr std::int64_t kBriefRows = 500'000;
constexpr std::size_t kMostBriefRounds = 8;
// A repair names only the first groups that it leaves.
constexpr std::int64_t kMostNamed = 10;

[[noreturn]] void refuse_refresh(const Rollup& rollup, Values key) {
  fail(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
       psprintf("rebuilding a group of roll-up %s could lose history, because some of the rows "
                "that it counted may have expired",
                rollup.name),
       "Narrow the condition. To give up that history, DELETE the group from the roll-up and "
       "refresh it, in one transaction.",
       detail_naming(rollup, key));
}

// Goes through a comparison, and writes its verdicts.
class Replacer {
 public:
  Replacer(const Rollup& rollup, Rebuild how)
      : snapshot(latest_snapshot()),
        store(rollup, RowExclusiveLock),
        rollup_(rollup),
        how_(how),
        writer_(store.merged),
        merger_(rollup),
        uncounted_(rollup, NoteKind::uncounted) {
    for (const Rollup* child : Each<Rollup*>{children_of(rollup)}) {
      children_.add(create<ChildAppender>(*child));
    }
  }

  void replace(Comparison& comparison) {
    MemoryContext scratch = new_context();
    while (comparison.next()) {
      in_context(scratch, [&] { replace_group(comparison); });
      MemoryContextReset(scratch);
    }
    MemoryContextDelete(scratch);
    comparison.close();
  }

  Rebuilt finish() {
    writer_.close();
    store.close();
    UnregisterSnapshot(snapshot);
    if (has_built_afresh_) start_generation(rollup_, generation_of(rollup_));
    for (ChildAppender* child : children_) child->close();
    Rebuild of_children = how_;
    of_children.absent = Absent::leave;
    if (how_.on_loss == OnLoss::replace) of_children.on_loss = OnLoss::fail;
    for (const Rollup* child : Each<Rollup*>{children_of(rollup_)}) {
      result_.left += settle(*child, of_children).left;
    }
    return result_;
  }

  Snapshot snapshot;
  Store store;

 private:
  void replace_group(Comparison& group) {
    const Counted& counted = group.counted;
    Verdict verdict = group.verdict();
    if (verdict == Verdict::lost && how_.on_loss != OnLoss::replace) return leave(group);
    if (verdict == Verdict::lost || (verdict == Verdict::absent && builds(group.key))) {
      has_built_afresh_ = true;
      verdict = Verdict::whole;
    }
    result_.left += verdict == Verdict::absent && how_.absent != Absent::leave ? 1 : 0;

    const Values row = verdict == Verdict::whole ? group.recounted : Values{};
    const std::int64_t rows = row ? group.source_rows : 0;
    result_.groups += row ? 1 : 0;
    const bool is_stored = counted.merged && counted.fresh.empty();
    if (row && is_stored && is_same(row, store.fetch(store.merged, *counted.merged))) return;
    // A writer that marks a group marks its children's too.
    const std::int64_t deleted = row ? take_deleted_rows(rollup_, group.key) : 0;
    if (!children_.empty() && (rows != counted.rows || (!counted.has_marks && differs(group)))) {
      const Values mark = blank_row(rollup_, group.key, rows - counted.rows - deleted);
      for (ChildAppender* child : children_) child->add(mark, Entry::mark);
    }
    delete_rows(store.fresh, counted.fresh);
    if (std::optional<ItemPointerData> place = counted.merged) {
      delete_rows(store.merged, {&*place, 1});
    }
    if (!row) return;
    require_indexable(rollup_, row);
    writer_.add(row);
  }

  bool builds(Values absent) const {
    return how_.absent == Absent::build ||
           (how_.absent == Absent::build_if_missed && !uncounted_.covers(absent));
  }

  void leave(const Comparison& group) {
    if (how_.on_loss == OnLoss::fail && group.counted.has_marks) {
      fail_for_lost_rows(rollup_, group.key);
    }
    if (how_.on_loss == OnLoss::fail) refuse_refresh(rollup_, group.key);
    result_.left += group.source_rows > 0 || group.counted.has_marks ? 1 : 0;
    if (how_.on_loss != OnLoss::keep_history) return;
    if (const char* detail = result_.left <= kMostNamed && group.source_rows != group.counted.rows
                                 ? detail_naming(rollup_, group.key)
                                 : nullptr) {
      ereport(NOTICE,
              errmsg("a group of roll-up %s has lost rows, and stays as it was", rollup_.name),
              errdetail("%s", detail));
    }
    for (ItemPointerData& place : group.counted.fresh) {
      if (is_mark(rollup_, store.fetch(store.fresh, place))) delete_rows(store.fresh, {&place, 1});
    }
  }

  bool is_same(Values a, Values b) const {
    for (int place = 0; place <= rollup_.place_of(kUnknown); ++place) {
      if (!is_identical(rollup_.row, place, at(a, place), at(b, place))) return false;
    }
    return true;
  }

  // Whether the group's stored rows add up to something else than the source gives.
  bool differs(const Comparison& group) {
    if (!group.recounted) return false;
    bool is_different = true;
    store.try_on_rows([&] {
      merger_.start(group.key);
      if (group.counted.merged) merger_.add(store.fetch(store.merged, *group.counted.merged));
      for (const ItemPointerData part : group.counted.fresh) {
        merger_.add(store.fetch(store.fresh, part));
      }
      is_different = differ_beyond_rounding(rollup_, merger_.finish(), group.recounted);
    });
    return is_different;
  }

  const Rollup& rollup_;
  Rebuild how_;
  RowWriter writer_;
  Merger merger_;
  Region uncounted_;
  Array<ChildAppender*> children_;
  Rebuilt result_;
  bool has_built_afresh_ = false;
};

WaitingGroups first_few(const Rollup& rollup, WaitingGroups groups, Replacer& replacer) {
  std::size_t count = 0;
  for (std::int64_t rows = 0; count < groups.size() && rows < kBriefRows; ++count) {
    const Values merged = replacer.store.find_merged(groups[count]->key, replacer.snapshot);
    rows += groups[count]->rows_in_parts + (merged ? rows_in(rollup, merged) : 0);
  }
  return groups.first(std::max(count, groups.size() / kMostBriefRounds));
}

}  // namespace

Rebuilt rebuild_where(const Rollup& rollup, Node* condition, Rebuild how) {
  Replacer replacer(rollup, how);
  Comparison comparison(rollup, maintenance_work_mem);
  comparison.add_where(condition, replacer.snapshot);
  replacer.replace(comparison);
  return replacer.finish();
}

Rebuilt settle(const Rollup& rollup, Rebuild how) {
  check_stack_depth();
  MemoryContext memory = new_context();
  const Rebuilt result = in_context(memory, [&] {
    Replacer replacer(rollup, how);
    const Waiting waiting(rollup, replacer.store.fresh, replacer.snapshot,
                          Waiting::Scope::stale_groups);
    WaitingGroups groups = waiting.groups.all();
    if (how.is_for_own_marks) {
      const auto others = std::ranges::partition(groups, &WaitingGroup::has_own_mark);
      groups = groups.first(groups.size() - others.size());
    }
    const WaitingGroups chosen =
        how.is_brief && !rollup.keep_deleted ? first_few(rollup, groups, replacer) : groups;
    if (chosen.size() < groups.size()) work_for(rollup).leaves_marks = true;
    if (!chosen.empty()) {
      Comparison comparison(rollup, maintenance_work_mem);
      comparison.add_groups(chosen, replacer.store, replacer.snapshot);
      replacer.replace(comparison);
    }
    return replacer.finish();
  });
  MemoryContextDelete(memory);
  return result;
}

void settle_what_can_be(const Rollup& rollup, Rebuild how) {
  // With rows passing by, the source's count of a group says nothing.
  require_health(rollup);
  how.on_loss = OnLoss::leave;
  const bool has_left_some = settle(rollup, how).left > 0;
  constexpr const char* kLost = "a group that has lost rows was changed, and cannot be read";
  report_failure(rollup.view, Chore::settling, has_left_some ? kLost : nullptr);
  if (has_left_some) ereport(LOG, errmsg("in roll-up %s, %s", rollup.name, kLost));
}

bool is_whole(const Rollup& rollup) {
  Snapshot snapshot = latest_snapshot();
  Comparison comparison(rollup, maintenance_work_mem);
  comparison.add_where(nullptr, snapshot);
  bool has_lost = false;
  while (!has_lost && comparison.next()) has_lost = comparison.verdict() == Verdict::lost;
  comparison.close();
  UnregisterSnapshot(snapshot);
  return !has_lost;
}

}  // namespace msketch::pg::rollup
