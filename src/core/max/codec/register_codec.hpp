// The stored form of registers, in either format.
#pragma once

#include "core/max/registers/registers.hpp"
#include "core/storage/wire.hpp"

namespace msketch::max {

void write_float_registers(Writer& writer, const Registers& registers);
Registers read_float_registers(Reader& reader, Host& host, const Params& params, double threshold);

void write_dense_registers(Writer& writer, const Registers& registers);
Registers read_dense_registers(Reader& reader, Host& host, const Params& params, double threshold);

}  // namespace msketch::max
