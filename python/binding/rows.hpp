// Keys and values, from Python objects and back. The commonest types are read here, for speed, and
// all others by msketch/_keys.py and msketch/_numbers.py.
#pragma once

#include <pybind11/pybind11.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.hpp"
#include "python/binding/live_sketch.hpp"

namespace msketch::python {

namespace py = pybind11;

// Set as the module loads, and never released.
inline py::handle encode_key;
inline py::handle decode_key;
inline py::handle convert_value;

inline std::string_view bytes_in(py::handle bytes) {
  return {PyBytes_AS_STRING(bytes.ptr()), static_cast<std::size_t>(PyBytes_GET_SIZE(bytes.ptr()))};
}

// Python tells a wrong type from a wrong value, which the core's errors do not.
inline void require_key_type(KeyType of_sketch, KeyType of_key) {
  if (of_sketch == of_key) return;
  try {
    check_key_type(of_sketch, of_key);
  } catch (const Error& error) {
    throw py::type_error(error.what());
  }
}

inline void require_no_nul(std::string_view text) {
  if (text.find('\0') == std::string_view::npos) return;
  throw py::value_error("a str key must not contain '\\x00'. Use bytes keys instead.");
}

// A key, with the object that owns its bytes.
class KeyArgument {
 public:
  // In a column, NaN marks a missing key.
  KeyArgument(py::object object, bool in_column) : owner_(std::move(object)) {
    if (!read_plain()) read_encoded(in_column);
    check_key_size(key_.bytes.size());
  }

  bool missing() const { return key_.type == KeyType::none; }

  const Key& for_sketch_of(KeyType type) const {
    if (missing()) throw py::type_error("key must not be None or another missing value");
    require_key_type(type, key_.type);
    return key_;
  }

 private:
  bool read_plain() {
    PyObject* const object = owner_.ptr();
    if (PyLong_CheckExact(object)) {
      int overflow = 0;
      key_ = Key::of_number(KeyType::bigint, PyLong_AsLongLongAndOverflow(object, &overflow));
      return overflow == 0;
    }
    if (PyUnicode_Check(object)) {
      key_ = Key::of_bytes(KeyType::text, text());
      return true;
    }
    if (!PyBytes_Check(object)) return false;
    key_ = Key::of_bytes(KeyType::bytea, bytes_in(owner_));
    return true;
  }

  std::string_view text() const {
    Py_ssize_t size = 0;
    const char* const data = PyUnicode_AsUTF8AndSize(owner_.ptr(), &size);
    if (data == nullptr) {
      if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) throw py::error_already_set();
      PyErr_Clear();
      throw py::value_error("a str key must not contain a surrogate. Use bytes keys instead.");
    }
    const std::string_view utf8(data, static_cast<std::size_t>(size));
    require_no_nul(utf8);
    return utf8;
  }

  void read_encoded(bool in_column) {
    const py::tuple encoded = encode_key(owner_, in_column);
    const KeyType type = kKeyTraits.at(encoded[0].cast<std::size_t>()).type;
    if (is_number(type)) {
      key_ = Key::of_number(type, encoded[1].cast<std::int64_t>());
    } else {
      owner_ = py::bytes(encoded[1]);
      key_ = Key::of_bytes(type, bytes_in(owner_));
    }
    // A subclass of UUID, say, could hand over any bytes.
    if (!missing() && key_.bytes.size() <= kMaxKeyBytes && !is_canonical(key_)) {
      throw py::value_error("key is not valid for its type");
    }
  }

  py::object owner_;
  Key key_;
};

inline py::object key_object(const Key& key) {
  const auto type = static_cast<int>(key.type);
  if (is_number(key.type)) return decode_key(type, key.number);
  return decode_key(type, py::bytes(key.bytes.data(), key.bytes.size()));
}

// None gives 0, which has no effect either.
inline double value_of(py::handle value) {
  if (PyFloat_Check(value.ptr())) return PyFloat_AS_DOUBLE(value.ptr());
  if (PyLong_CheckExact(value.ptr())) {
    int overflow = 0;
    const auto number = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
    if (overflow == 0) return static_cast<double>(number);
  }
  return convert_value(value).cast<double>();
}

// Reading a row can run Python code, so the sketch is looked at only afterwards.
inline void add_row(LiveSketch& sketch, py::object key, py::handle value) {
  const KeyArgument argument(std::move(key), false);
  const double number = value_of(value);
  if (!argument.missing()) sketch.add(argument.for_sketch_of(sketch.header().key_type), number);
}

// Gives no object at the end.
inline py::object next_of(const py::iterator& items) {
  auto item = py::reinterpret_steal<py::object>(PyIter_Next(items.ptr()));
  if (!item && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return item;
}

[[noreturn]] inline void reject_lengths(bool more_keys, const std::string& others) {
  throw py::value_error(more_keys ? "there are more keys than " + others
                                  : "there are more " + others + " than keys");
}

// Adds a few milliseconds' worth of rows, and tells whether any may be left. `groups` gives
// numbers.
inline bool add_some_rows(Batch& batch, const py::iterator& keys, const py::iterator& values,
                          const std::optional<py::iterator>& groups) {
  constexpr std::size_t kWorkPerRow = 256;  // counted in bytes of a key
  constexpr std::size_t kMostWork = 4096 * kWorkPerRow;
  for (std::size_t work = 0; work < kMostWork; work += kWorkPerRow) {
    py::object key_item = next_of(keys);
    const py::object value_item = next_of(values);
    const py::object group_item = groups ? next_of(*groups) : py::object();
    const bool has_key = static_cast<bool>(key_item);
    if (has_key != static_cast<bool>(value_item)) reject_lengths(has_key, "values");
    if (groups && has_key != static_cast<bool>(group_item)) reject_lengths(has_key, "groups");
    if (!has_key) return false;
    const KeyArgument argument(std::move(key_item), true);
    const double value = zero_if_missing(value_of(value_item));
    if (argument.missing()) continue;
    const Key& key = argument.for_sketch_of(batch.key_type());
    batch.add(groups ? group_item.cast<std::size_t>() : 0, key, value);
    work += key.bytes.size();
  }
  return true;
}

// The next values, as the bytes of an array of doubles. At the end there are none.
inline py::bytes read_some_values(const py::iterator& values) {
  constexpr std::size_t kMostRows = 16384;
  std::vector<double> numbers;
  while (numbers.size() < kMostRows) {
    const py::object item = next_of(values);
    if (!item) break;
    numbers.push_back(value_of(item));
  }
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)};
}

}  // namespace msketch::python
