//===- Z3Session.cpp - A Z3 context, and queries in it --------------------===//

#include "Z3Session.h"

#include <cstring>

namespace ant {

Z3Session::Z3Session() {
  Z3_config Config = Z3_mk_config();
  Context = Z3_mk_context_rc(Config);
  Z3_del_config(Config);
  // The default handler exits the process.
  Z3_set_error_handler(Context, nullptr);
}

Z3Session::~Z3Session() { Z3_del_context(Context); }

static Answer toAnswer(Z3_lbool Result) {
  return Result == Z3_L_TRUE    ? Answer::Sat
         : Result == Z3_L_FALSE ? Answer::Unsat
                                : Answer::OutOfBudget;
}

Answer Z3Session::checkScript(const std::string &Script) {
  Z3_solver Solver = Z3_mk_solver(Context);
  if (!Solver)
    return Answer::OutOfBudget;
  Z3_solver_inc_ref(Context, Solver);
  Z3_solver_from_string(Context, Solver, Script.c_str());
  Z3_lbool Result = Z3_get_error_code(Context) == Z3_OK
                        ? Z3_solver_check(Context, Solver)
                        : Z3_L_UNDEF;
  Z3_solver_dec_ref(Context, Solver);
  return toAnswer(Result);
}

Z3Query::Z3Query(Z3Session &Session, const Clauses &Problem)
    : Problem(Problem), C(Session.Context) {
  False = keep(Z3_mk_false(C));
  Int = Z3_mk_int_sort(C);
  if (succeeded())
    keep(Z3_sort_to_ast(C, Int));
  Bool = Z3_mk_bool_sort(C);
  if (succeeded())
    keep(Z3_sort_to_ast(C, Bool));
  if (Z3_solver Made = Z3_mk_simple_solver(C); succeeded()) {
    Z3_solver_inc_ref(C, Solver = Made);
    load();
  }
}

Z3Query::~Z3Query() {
  if (Values)
    Z3_model_dec_ref(C, Values);
  if (Solver)
    Z3_solver_dec_ref(C, Solver);
  for (Z3_ast Expression : Kept)
    Z3_dec_ref(C, Expression);
}

bool Z3Query::succeeded() {
  Failed = Failed || Z3_get_error_code(C) != Z3_OK;
  return !Failed;
}

Z3_ast Z3Query::keep(Z3_ast Expression) {
  if (!succeeded())
    return False;
  Z3_inc_ref(C, Expression);
  return Kept.emplace_back(Expression);
}

Z3_ast Z3Query::number(const Integer &Value) {
  std::optional<int64_t> Small = Value.toInt64();
  return keep(Small ? Z3_mk_int64(C, *Small, Int)
                    : Z3_mk_numeral(C, Value.str().c_str(), Int));
}

Z3_ast Z3Query::unknown(Z3_sort Sort) {
  Z3_symbol Name = Z3_mk_int_symbol(C, static_cast<int>(Kept.size()));
  return succeeded() ? keep(Z3_mk_const(C, Name, Sort)) : False;
}

Z3_ast Z3Query::sum(const SparseRow &Row) {
  std::vector<Z3_ast> Products;
  for (const auto &[Column, Coefficient] : Row) {
    Z3_ast Factors[] = {number(Coefficient), Columns[Column]};
    Products.push_back(keep(Z3_mk_mul(C, 2, Factors)));
  }
  return keep(Z3_mk_add(C, Products.size(), Products.data()));
}

Z3_ast Z3Query::literal(Literal L) {
  return L & 1 ? keep(Z3_mk_not(C, Propositions[L / 2])) : Propositions[L / 2];
}

void Z3Query::require(Z3_ast Formula) {
  Z3_solver_assert(C, Solver, keep(Formula));
  succeeded();
}

void Z3Query::load() {
  for (const Clauses::Column &Column : Problem.Columns) {
    const SparseRow &Sum = Column.Sum;
    const Interval &Range = Column.Range;
    Columns.push_back(Sum.empty() ? unknown(Int) : sum(Sum));
    if (Range.Lo)
      require(Z3_mk_ge(C, Columns.back(), number(*Range.Lo)));
    if (Range.Hi)
      require(Z3_mk_le(C, Columns.back(), number(*Range.Hi)));
  }
  for (const auto &[Column, Bound, Gate] : Problem.Propositions)
    Propositions.push_back(
        Column < 0 ? unknown(Bool)
                   : keep(Z3_mk_le(C, Columns[Column], number(Bound))));
  unsigned Next = 0;
  for (unsigned End : Problem.Ends) {
    std::vector<Z3_ast> Literals{False};
    for (; Next < End; ++Next)
      Literals.push_back(literal(Problem.Literals[Next]));
    require(Z3_mk_or(C, Literals.size(), Literals.data()));
  }
}

void Z3Query::limit(unsigned Resources) {
  Z3_params Params = Z3_mk_params(C);
  if (!succeeded())
    return;
  Z3_params_inc_ref(C, Params);
  Z3_params_set_uint(C, Params, Z3_mk_string_symbol(C, "rlimit"), Resources);
  succeeded();
  // The newer arithmetic solver can spend seconds between looks at its limit.
  Z3_params_set_uint(C, Params, Z3_mk_string_symbol(C, "arith.solver"), 2);
  succeeded();
  // By default Z3 takes over the host's SIGINT while it works.
  Z3_params_set_bool(C, Params, Z3_mk_string_symbol(C, "ctrl_c"), false);
  succeeded();
  Z3_solver_set_params(C, Solver, Params);
  succeeded();
  Z3_params_dec_ref(C, Params);
}

/// By the whole context, since it was made.
int64_t Z3Query::resourcesUsed() {
  Z3_stats Stats = Z3_solver_get_statistics(C, Solver);
  if (!succeeded())
    return 0;
  Z3_stats_inc_ref(C, Stats);
  int64_t Used = 0;
  for (unsigned I = 0; I < Z3_stats_size(C, Stats); ++I)
    if (std::strcmp(Z3_stats_get_key(C, Stats, I), "rlimit count") == 0 &&
        Z3_stats_is_uint(C, Stats, I))
      Used = Z3_stats_get_uint_value(C, Stats, I);
  Z3_stats_dec_ref(C, Stats);
  return Used;
}

Answer Z3Query::run(const std::vector<Choice> &Assumed, int64_t &Resources) {
  if (Values)
    Z3_model_dec_ref(C, std::exchange(Values, nullptr));
  if (Failed)
    return Answer::OutOfBudget;
  std::vector<Z3_ast> Assumptions;
  Assumptions.reserve(Assumed.size());
  for (Choice Next : Assumed)
    Assumptions.push_back(literal(literalOf(Problem, Next)));
  limit(std::clamp<int64_t>(Resources, 1, int64_t{1} << 30));
  int64_t Before = resourcesUsed();
  if (Failed)
    return Answer::OutOfBudget;
  Answer Result = toAnswer(Z3_solver_check_assumptions(
      C, Solver, Assumptions.size(), Assumptions.data()));
  if (succeeded() && Result == Answer::Sat)
    if (Z3_model Found = Z3_solver_get_model(C, Solver); succeeded())
      Z3_model_inc_ref(C, Values = Found);
  Resources -=
      Failed ? Resources : std::max<int64_t>(resourcesUsed() - Before, 0);
  return Failed || (Result == Answer::Sat && !collect()) ? Answer::OutOfBudget
                                                         : Result;
}

Z3_ast Z3Query::evaluate(Z3_ast Expression) {
  Z3_ast Value = nullptr;
  Failed = Failed || !Z3_model_eval(C, Values, Expression, true, &Value);
  return keep(Value);
}

bool Z3Query::collect() {
  Found.clear();
  for (auto [Atom, Index] : Problem.Unknowns) {
    std::optional<Integer> Value;
    if (Atom.isFormula()) {
      if (Z3_lbool Truth = Z3_get_bool_value(C, evaluate(Propositions[Index]));
          Truth != Z3_L_UNDEF)
        Value = Truth == Z3_L_TRUE ? 1 : 0;
    } else if (Z3_string Digits =
                   Z3_get_numeral_string(C, evaluate(Columns[Index]));
               succeeded()) {
      Value = Integer::parse(Digits);
    }
    if (!succeeded() || !Value)
      return false;
    Found.emplace_back(Atom, *Value);
  }
  return true;
}

} // namespace ant
