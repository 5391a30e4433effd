#include "core/max/codec/register_codec.hpp"
#include "core/storage/packed.hpp"

namespace msketch::max {

void write_float_registers(Writer& writer, const Registers& registers) {
  const std::span<const Cell> cells = registers.cells();
  write_packed(writer, cells.size(), [=](std::size_t i) { return cells[i]; });
}

Registers read_float_registers(Reader& reader, Host& host, const Params& params, double threshold) {
  const PackedArray packed(reader, params.k());
  Registers registers = Registers::unfilled(host, params, threshold);
  const std::uint64_t worst =
      packed.each([out = registers.cells().data()](std::size_t i, std::uint64_t cell) {
        out[i] = static_cast<Cell>(cell);
      });

  const CellGrid grid(params);
  const PackedLayout& layout = packed.layout();
  reader.require(layout.base >= kLeastCell && worst <= grid.cap(), "a register is out of range");
  const bool steps_fit = worst == layout.base || std::uint64_t{1} << layout.shift >= grid.step();
  reader.require(layout.base % grid.step() == 0 && steps_fit,
                 "a register is finer than its resolution");
  registers.set_worst(static_cast<Cell>(worst));
  return registers;
}

}  // namespace msketch::max
