// Puts the prover's questions to GCC's alias oracle.

#ifndef PREPLUS_RTL_PASSES_VALIDATE_ALIAS_ORACLE_H
#define PREPLUS_RTL_PASSES_VALIDATE_ALIAS_ORACLE_H

#include "core/proof/program.h"
#include "gcc-support/base/gcc-compat.h"

namespace preplus::validate {

class AliasOracle {
public:
  AliasOracle() = default;
  ~AliasOracle();
  AliasOracle(const AliasOracle &) = delete;
  AliasOracle &operator=(const AliasOracle &) = delete;

  // MEM must stay as it is.
  proof::Reference add(const_rtx mem) {
    references_.push_back(mem);
    return references_.size() - 1;
  }

  // As in proof::World.
  bool may_alias(proof::Reference load, proof::Reference store, proof::Side side);

private:
  std::vector<const_rtx> references_;
  bool is_started_ = false;
};

} // namespace preplus::validate

#endif
