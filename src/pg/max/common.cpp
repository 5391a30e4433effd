// SQL functions that ask what the maxsketches of an array have in common.
#include "core/max/compare/common.hpp"

#include <deque>
#include <memory_resource>
#include <vector>

#include "pg/max/type.hpp"
#include "pg/server/array_reader.hpp"
#include "pg/server/rows.hpp"

namespace msketch::pg {
namespace {

// Calls answer(question) for the arguments sketches, at_least and excluding.
template <class Answer>
Datum with_common_question(Call call, Answer answer) {
  if (call.is_null(0)) return call.return_null();
  ArrayReader elements(call.datum(0));
  std::pmr::deque<max::Sketch> decoded(&call_host());
  const auto decode = [&](Datum datum) {
    decoded.push_back(max::decode(call_host(), varlena_bytes(datum, check_stored_size)));
    max::check_common_count(elements.size(), decoded.back());
    return &decoded.back();
  };

  max::CommonQuestion question;
  if (!call.is_null(1)) question.at_least = DatumGetInt32(call.datum(1));
  if (!call.is_null(2)) question.excluding = decode(call.datum(2));
  std::pmr::vector<const max::Sketch*> sketches(elements.size(), &call_host());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    sketches[i] = elements.is_null(i) ? nullptr : decode(PointerGetDatum(elements.take_varlena()));
    call_host().poll();
  }
  question.sketches = sketches;
  return answer(question);
}

Datum common(Call call) {
  return with_common_question(call, [](const max::CommonQuestion& question) {
    return to_datum(max::estimate_common(call_host(), question).to_result());
  });
}

Datum common_bounds(Call call) {
  const double confidence = call.float8(3, "confidence");
  return with_common_question(call, [&](const max::CommonQuestion& question) {
    return bounds_datum(call, max::bound_common(call_host(), question, confidence));
  });
}

}  // namespace

MSKETCH_FUNCTION(maxsketch_common, common)
MSKETCH_FUNCTION(maxsketch_common_bounds, common_bounds)

}  // namespace msketch::pg
