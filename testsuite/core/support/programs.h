// Small programs for the prover: a notation, and an interpreter that shares nothing
// with it but the meaning of the operations.

#ifndef PREPLUS_TESTSUITE_CORE_SUPPORT_PROGRAMS_H
#define PREPLUS_TESTSUITE_CORE_SUPPORT_PROGRAMS_H

#include "core/proof/validation.h"

namespace preplus::test {

// Words are of 8 bits, and the variables are a to h.  Those from e up start undefined.
//
//     a = b + 1       a = [b + 1]       a = b / c       a = tp      a = ?
//     [b + 1] = a     call a            if a < b goto 2 3           goto 2
//
// The operators are + - * & ^ /, and an operand is a variable or a number.  `tp' is the
// thread, which a call changes.  A block that ends in neither `if' nor `goto' returns
// a. One that starts with `new' is marked so.
using Source = std::vector<std::vector<std::string>>;

class Workshop {
public:
  Workshop();

  proof::Program compile(const Source &source);
  proof::Finding validate(const Source &before, const Source &after,
                          std::size_t work = 100'000);

  // What a run shows: its effects, its traps, and whether it ended.
  struct Behaviour {
    std::vector<std::uint64_t> effects;
    bool trapped = false;
    bool ended = false;
  };
  // SEED decides the inputs and the memory, and JUNK what is undefined.
  Behaviour run(const proof::Program &program, std::uint64_t seed,
                std::uint64_t junk) const;

  proof::World world;

private:
  proof::TermId operand(const std::string &word);
  proof::TermId address(const std::vector<std::string> &words, std::size_t first);
  void add_statement(const std::string &line, proof::Program &program);

  proof::Terms terms_;
};

} // namespace preplus::test

#endif
