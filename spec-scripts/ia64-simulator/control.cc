// Branches, and the register stack.
//
// The current frame always starts at r32.  A call moves the caller's locals to the
// backing store, and its outputs down into their place.

#include <algorithm>

#include "program.h"

namespace ia64 {

namespace {

constexpr Word frame_bits = 7;
constexpr Word frame_mask = (1 << frame_bits) - 1;

std::array<Word, 1 << 22> backing_store;

void push_frame() {
  if (cpu.depth + cpu.locals > backing_store.size())
    fail("the register stack overflows");
  Word *const stacked = &cpu.r[first_stacked];
  std::copy_n(stacked, cpu.locals, &backing_store[cpu.depth]);
  std::memmove(stacked, stacked + cpu.locals, (cpu.frame - cpu.locals) * sizeof(Word));
  cpu.pfs = cpu.locals << frame_bits | cpu.frame;
  cpu.depth += cpu.locals;
  cpu.frame -= cpu.locals;
  cpu.locals = 0;
}

void pop_frame() {
  cpu.frame = cpu.pfs & frame_mask;
  cpu.locals = cpu.pfs >> frame_bits;
  if (cpu.locals > std::min(cpu.frame, cpu.depth) ||
      cpu.frame > cpu.r.size() - first_stacked)
    fail("ar.pfs does not describe the caller's frame");
  cpu.depth -= cpu.locals;
  Word *const stacked = &cpu.r[first_stacked];
  std::memmove(stacked + cpu.locals, stacked, (cpu.frame - cpu.locals) * sizeof(Word));
  std::copy_n(&backing_store[cpu.depth], cpu.locals, stacked);
}

} // namespace

Word call_back(Word function, Word first, Word second) {
  const auto *descriptor = static_cast<const Word *>(pointer(function));
  const std::array<Word, 3> kept = {cpu.b[0], cpu.pfs, cpu.r[1]};
  cpu.frame = 2;
  cpu.r[first_stacked] = first;
  cpu.r[first_stacked + 1] = second;
  cpu.r[1] = descriptor[1];
  cpu.b[0] = 0;
  push_frame();
  execute(descriptor[0]);
  cpu.b[0] = kept[0];
  cpu.pfs = kept[1];
  cpu.r[1] = kept[2];
  return cpu.r[8];
}

void add_control_instructions(InstructionSet &set) {
  set["alloc"] = does([](Instruction &i) {
    i[0] = cpu.pfs;
    cpu.frame = i[2];
    cpu.locals = i[3];
  });
  set["br"] = {[](Instruction &i) { return jump(i, i[0]); }};
  set["br.cloop"] = {[](Instruction &i) {
    if (cpu.lc == 0)
      return run_from(&i + 1);
    --cpu.lc;
    return jump(i, i[0]);
  }};
  set["br.call"] = {[](Instruction &i) {
    const Word target = i[1];
    i[0] = (address_of(i) & -bundle_bytes) + bundle_bytes;
    push_frame();
    return jump(i, target);
  }};
  set["br.ret"] = {[](Instruction &i) {
    pop_frame();
    return jump(i, i[0]);
  }};
}

} // namespace ia64
