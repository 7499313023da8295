// Every expression is evaluated first, on the program as it was matched.  Only then do
// the primitives run, in order.

#include "gimple-passes/gospel/actions.h"

#include "gcc-support/base/output-files.h"
#include "gimple-passes/gospel/rebuild.h"

namespace preplus::gospel {

namespace {

constexpr std::int64_t planning_steps = 1000000;

// A primitive action with its arguments evaluated.
struct Edit {
  const Node *action;
  gimple *object = nullptr;
  gimple *anchor = nullptr;
  // What add and copy create: a statement in no block, or a control variable.
  gimple *made = nullptr;
  tree lcv = NULL_TREE;
  tree variable = NULL_TREE;
  tree value = NULL_TREE;
  // An opcode or a truth value.
  int symbol = 0;
  bool is_speculative = true;
};

// The code that ACTION works on, or for an `add', its value.
const Node &object_of(const Node &action) {
  return action.op == Op::modify ? action.arguments[0].arguments[0]
                                 : action.arguments[0];
}

bool has_place(const Node &action) {
  return action.op != Op::modify && action.op != Op::remove;
}

const Node &anchor_of(const Node &action) {
  const Node *before = before_what(action.arguments[1]);
  return before ? *before : action.arguments[1];
}

// A set that an action creates is a body.
Op part_of(const Node &code) { return code.type == Type::set ? Op::body : code.op; }

class Application final : public Refusal {
public:
  Application(Evaluator &evaluator, const std::string &file, location_t where)
      : evaluator_(evaluator), specification_(evaluator.specification), file_(file),
        where_(where),
        editor_(evaluator.program,
                specification_.rebuilds_loops ? &variables_ : nullptr, *this),
        rebuild_(evaluator.program, variables_, editor_, *this),
        loops_(specification_.names.size()), arms_(specification_.names.size()) {}

  void run() {
    const Budget search_budget = evaluator_.program.budget;
    evaluator_.program.budget.reset(planning_steps);
    for (const Node &action : specification_.actions)
      plan(action);
    if (specification_.rebuilds_loops)
      open_loops();
    for (const Edit &edit : edits_)
      apply(edit);
    action_ = nullptr;
    if (specification_.rebuilds_loops)
      rebuild_.close();
    else
      evaluator_.program.update();
    evaluator_.program.budget = search_budget;
  }

  [[noreturn]] void operator()(const char *rule) const override {
    const Position &position =
        (action_ ? *action_ : specification_.actions[0]).position;
    const std::string what =
        action_ ? "'" + specification_.quote(position) + "'" : "the action";
    const Fault fault = {position, what + " of " + specification_.name +
                                       " is refused here: " + rule};
    fatal_error(where_, "preplus: %s", printable(describe(fault, file_)).c_str());
  }

private:
  gimple *statement(const Node &code) {
    gimple *stmt = code.type == Type::statement ? evaluator_.statement(code) : nullptr;
    if (code.type == Type::statement && !stmt)
      (*this)("there is no such statement");
    return stmt;
  }

  tree value(const Node &node) { return unshare_expr(evaluator_.value(node)); }

  void plan_block(const Node &action) {
    const Node &subject = action.arguments[0];
    std::vector<gimple *> members;
    if (action.op == Op::forall)
      evaluator_.each(&subject, [&](gimple *s) { return members.push_back(s), true; });
    else if (evaluator_.truth(subject))
      members.push_back(nullptr);
    for (gimple *member : members) {
      if (member)
        evaluator_.bindings[action.number].statement = member;
      for (const Node &inner : action.body)
        plan(inner);
    }
  }

  void plan_modification(Edit &edit) {
    const Node &target = edit.action->arguments[0], &source = edit.action->arguments[1];
    if (target.op == Op::operand)
      edit.variable = value(target.arguments[1]);
    if (source.type == Type::value)
      edit.value = value(source);
    else
      edit.symbol = source.type == Type::truth ? evaluator_.truth(source)
                                               : evaluator_.symbol(source);
  }

  void plan_creation(Edit &edit) {
    const Node &action = *edit.action, &object = action.arguments[0];
    if (action.op != Op::copy)
      edit.value = value(object);
    if (action.op == Op::add) {
      edit.made = editor_.blank_for(edit.value);
    } else if (edit.object) {
      edit.made = editor_.copy_of(edit.object);
    } else if (action.op == Op::copy) {
      edit.lcv = evaluator_.control_variable(object);
      if (edit.lcv && object.op == Op::head)
        edit.lcv = variables_.temporary(TREE_TYPE(edit.lcv));
    }
    if (action.number != no_id)
      evaluator_.bindings[action.number] = {edit.made, nullptr, {}, edit.lcv};
  }

  void plan(const Node &action) {
    action_ = &action;
    if (action.op == Op::forall || action.op == Op::when) {
      plan_block(action);
    } else {
      Edit edit = {&action, statement(object_of(action))};
      if (has_place(action))
        edit.anchor = statement(anchor_of(action));
      if (action.op == Op::modify)
        plan_modification(edit);
      else if (action.op == Op::move)
        edit.is_speculative = is_speculative(edit);
      else if (action.op != Op::remove)
        plan_creation(edit);
      edits_.push_back(edit);
    }
    if (!evaluator_.program.budget.spend())
      (*this)("the actions may take at most 1000000 steps to evaluate");
  }

  bool is_speculative(const Edit &move) {
    const Node &anchor = anchor_of(*move.action);
    if (!move.object || !gimple_bb(move.object) || specification_.rebuilds_loops)
      return true;
    if (!move.anchor)
      return !evaluator_.loops.is_anticipated(move.object, evaluator_.loop(anchor));
    return !gimple_bb(move.anchor) ||
           !evaluator_.program.dominates(move.object, move.anchor);
  }

  void open_loops() {
    std::vector<class loop *> chosen;
    const auto choose = [&](const Node &code) {
      class loop *loop = among(code.type, Type::loop | Type::part | Type::set)
                             ? evaluator_.loop(code)
                             : nullptr;
      if (loop && std::count(chosen.begin(), chosen.end(), loop) == 0)
        chosen.push_back(loop);
    };
    for (const Edit &edit : edits_) {
      choose(object_of(*edit.action));
      if (has_place(*edit.action))
        choose(anchor_of(*edit.action));
    }
    action_ = nullptr;
    const std::vector<OpenLoop *> opened = rebuild_.open(chosen, evaluator_.loops);
    for (std::size_t name = 0; name < loops_.size(); ++name)
      for (std::size_t i = 0; i < chosen.size(); ++i)
        if (evaluator_.bindings[name].loop == chosen[i])
          loops_[name] = opened[i];
  }

  OpenLoop &open_loop(const Node &code) { return *loops_[root_name(code)]; }

  Spot spot(const Edit &edit) {
    const Node &anchor = anchor_of(*edit.action);
    const bool before = before_what(edit.action->arguments[1]);
    if (edit.anchor)
      return rebuild_.spot_at(editor_.next_to(edit.anchor, before));
    if (anchor.type == Type::part)
      return {rebuild_.segment_of(open_loop(anchor), anchor.op).first, before};
    const auto [yes, no] = arms_[root_name(anchor)];
    basic_block arm = BASIC_BLOCK_FOR_FN(cfun, anchor.op == Op::then_arm ? yes : no);
    if (!arm)
      (*this)("the test has been deleted");
    return {arm, false};
  }

  Place place(const Edit &edit) {
    if (edit.anchor)
      return editor_.next_to(edit.anchor, before_what(edit.action->arguments[1]));
    if (specification_.rebuilds_loops)
      return {split_edge(spot(edit).as_edge()), nullptr};
    return {loop_preheader_edge(evaluator_.loop(anchor_of(*edit.action)))->src,
            nullptr};
  }

  void modify_statement(const Edit &edit) {
    const Node &target = edit.action->arguments[0];
    if (target.op == Op::operand) {
      editor_.replace(edit.object, edit.variable, edit.value);
    } else if (target.op == Op::opcode) {
      editor_.set_opcode(edit.object, static_cast<Opcode>(edit.symbol));
    } else if (target.op != Op::rhs) {
      editor_.set_operand(edit.object, target.op == Op::opr2 ? 2 : 3, edit.value);
    } else if (edit.action->arguments[1].type == Type::value) {
      editor_.set_rhs(edit.object, edit.value);
    } else {
      editor_.set_rhs(edit.object, number(edit.symbol));
      rebuild_.note_decision();
    }
  }

  void modify_loop(const Edit &edit) {
    const Node &target = edit.action->arguments[0], &code = target.arguments[0];
    if (!specification_.rebuilds_loops)
      set_parallel(evaluator_.loop(code), edit.symbol);
    else if (target.op == Op::parallel)
      open_loop(code).is_parallel = edit.symbol;
    else if (target.op == Op::operand)
      rebuild_.replace(open_loop(code), edit.variable, edit.value);
    else
      rebuild_.modify(open_loop(code), target.op, edit.value);
  }

  void apply_to_statement(const Edit &edit) {
    const Node &action = *edit.action;
    if (action.op == Op::modify) {
      modify_statement(edit);
    } else if (action.op == Op::remove) {
      editor_.remove(edit.object);
    } else if (action.op == Op::move) {
      const bool hoists = !edit.anchor && !specification_.rebuilds_loops;
      editor_.move(edit.object, place(edit),
                   hoists ? evaluator_.loop(anchor_of(action)) : nullptr,
                   edit.is_speculative);
    } else {
      editor_.insert(edit.made, place(edit));
      if (action.op == Op::add)
        editor_.set_rhs(edit.made, edit.value);
    }
  }

  void apply_to_loop(const Edit &edit) {
    const Node &action = *edit.action, &object = object_of(action);
    if (action.op == Op::modify)
      return modify_loop(edit);
    if (action.op == Op::remove)
      return rebuild_.remove(open_loop(object), part_of(object));
    const Spot to = spot(edit);
    if (action.op == Op::move) {
      rebuild_.move(rebuild_.segment_of(open_loop(object), part_of(object)), to);
    } else if (action.op == Op::copy) {
      OpenLoop *made = rebuild_.copy(open_loop(object), part_of(object), edit.lcv, to);
      if (action.number != no_id)
        loops_[action.number] = made;
    } else {
      const auto [yes, no] = rebuild_.add_test(edit.value, to);
      if (action.number != no_id)
        arms_[action.number] = {yes->index, no->index};
    }
  }

  void apply(const Edit &edit) {
    action_ = edit.action;
    for (gimple *stmt : {edit.made ? nullptr : edit.object, edit.anchor})
      if (stmt && !gimple_bb(stmt))
        (*this)("the statement has been deleted, or is a PHI or the control of a loop "
                "that is being rebuilt");
    if (edit.object || edit.made)
      apply_to_statement(edit);
    else
      apply_to_loop(edit);
  }

  Evaluator &evaluator_;
  const Specification &specification_;
  const std::string &file_;
  const location_t where_;
  Variables variables_;
  Editor editor_;
  Rebuild rebuild_;
  std::vector<Edit> edits_;
  // The action under way.
  const Node *action_ = nullptr;
  // By name: open loops, and the indices of the blocks that start the arms of tests.
  std::vector<OpenLoop *> loops_;
  std::vector<std::pair<int, int>> arms_;
};

} // namespace

void run_actions(Evaluator &evaluator, const std::string &file, location_t where) {
  Application(evaluator, file, where).run();
}

} // namespace preplus::gospel
