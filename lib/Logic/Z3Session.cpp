//===- Z3Session.cpp - A Z3 context ---------------------------------------===//

#include "Z3Session.h"

#include <cstring>

namespace ant {
namespace {

/// One solver, and the expressions that must live as long as it does.
class Query {
public:
  Query(Z3_context C, Z3_solver Solver) : C(C), Solver(Solver) {
    Z3_solver_inc_ref(C, Solver);
  }
  Query(const Query &) = delete;
  Query &operator=(const Query &) = delete;
  ~Query() {
    Z3_solver_dec_ref(C, Solver);
    for (Z3_ast Expression : Kept)
      Z3_dec_ref(C, Expression);
  }

  void load(const Clauses &Problem);
  Answer check(unsigned Limit);
  bool read(Solution &Found);
  /// The resources that the context has used since it was made.
  int64_t resourcesUsed();

  Z3_solver solver() const { return Solver; }

private:
  Z3_ast keep(Z3_ast Expression) {
    Z3_inc_ref(C, Expression);
    return Kept.emplace_back(Expression);
  }
  Z3_ast number(const Integer &Value) {
    return keep(Z3_mk_numeral(C, Value.str().c_str(), Z3_mk_int_sort(C)));
  }
  Z3_ast unknown(Z3_sort Sort) {
    keep(Z3_sort_to_ast(C, Sort));
    return keep(Z3_mk_const(
        C, Z3_mk_int_symbol(C, static_cast<int>(Kept.size())), Sort));
  }
  Z3_ast sum(const SparseRow &Row);
  void require(Z3_ast Formula) { Z3_solver_assert(C, Solver, keep(Formula)); }

  Z3_context C;
  Z3_solver Solver;
  std::vector<Z3_ast> Kept, Columns, Propositions;
};

} // namespace

Z3_ast Query::sum(const SparseRow &Row) {
  std::vector<Z3_ast> Products;
  for (const auto &[Column, Coefficient] : Row) {
    Z3_ast Factors[] = {number(Coefficient), Columns[Column]};
    Products.push_back(keep(Z3_mk_mul(C, 2, Factors)));
  }
  return keep(Z3_mk_add(C, Products.size(), Products.data()));
}

void Query::load(const Clauses &Problem) {
  for (const auto &[Sum, Range] : Problem.Columns) {
    Columns.push_back(Sum.empty() ? unknown(Z3_mk_int_sort(C)) : sum(Sum));
    if (Range.Lo)
      require(Z3_mk_ge(C, Columns.back(), number(*Range.Lo)));
    if (Range.Hi)
      require(Z3_mk_le(C, Columns.back(), number(*Range.Hi)));
  }
  for (const auto &[Column, Bound] : Problem.Propositions)
    Propositions.push_back(
        Column < 0 ? unknown(Z3_mk_bool_sort(C))
                   : keep(Z3_mk_le(C, Columns[Column], number(Bound))));
  unsigned Next = 0;
  for (unsigned End : Problem.Ends) {
    std::vector<Z3_ast> Literals{keep(Z3_mk_false(C))};
    for (; Next < End; ++Next) {
      Literal L = Problem.Literals[Next];
      Literals.push_back(L & 1 ? keep(Z3_mk_not(C, Propositions[L / 2]))
                               : Propositions[L / 2]);
    }
    require(Z3_mk_or(C, Literals.size(), Literals.data()));
  }
}

Answer Query::check(unsigned Limit) {
  if (Limit != 0) {
    Z3_params Params = Z3_mk_params(C);
    Z3_params_inc_ref(C, Params);
    Z3_params_set_uint(C, Params, Z3_mk_string_symbol(C, "rlimit"), Limit);
    // The newer arithmetic solver can spend seconds between looks at its limit.
    Z3_params_set_uint(C, Params, Z3_mk_string_symbol(C, "arith.solver"), 2);
    // By default Z3 takes over the host's SIGINT while it works.
    Z3_params_set_bool(C, Params, Z3_mk_string_symbol(C, "ctrl_c"), false);
    Z3_solver_set_params(C, Solver, Params);
    Z3_params_dec_ref(C, Params);
  }
  if (Z3_get_error_code(C) != Z3_OK)
    return Answer::OutOfBudget;
  Z3_lbool Result = Z3_solver_check(C, Solver);
  return Result == Z3_L_TRUE    ? Answer::Sat
         : Result == Z3_L_FALSE ? Answer::Unsat
                                : Answer::OutOfBudget;
}

bool Query::read(Solution &Found) {
  Z3_model Values = Z3_solver_get_model(C, Solver);
  if (!Values)
    return false;
  Z3_model_inc_ref(C, Values);
  auto Evaluate = [&](Z3_ast Expression) {
    Z3_ast Value = Expression;
    Z3_model_eval(C, Values, Expression, true, &Value);
    return keep(Value);
  };
  bool Complete = true;
  for (Z3_ast Column : Columns) {
    auto Value = Integer::parse(Z3_get_numeral_string(C, Evaluate(Column)));
    Complete = Complete && Value;
    Found.Columns.push_back(Value.value_or(0));
  }
  for (Z3_ast Proposition : Propositions)
    Found.Propositions.push_back(Z3_get_bool_value(C, Evaluate(Proposition)) ==
                                 Z3_L_TRUE);
  Z3_model_dec_ref(C, Values);
  return Complete;
}

int64_t Query::resourcesUsed() {
  Z3_stats Stats = Z3_solver_get_statistics(C, Solver);
  Z3_stats_inc_ref(C, Stats);
  int64_t Used = 0;
  for (unsigned I = 0; I < Z3_stats_size(C, Stats); ++I)
    if (std::strcmp(Z3_stats_get_key(C, Stats, I), "rlimit count") == 0 &&
        Z3_stats_is_uint(C, Stats, I))
      Used = Z3_stats_get_uint_value(C, Stats, I);
  Z3_stats_dec_ref(C, Stats);
  return Used;
}

Z3Session::Z3Session() {
  Z3_config Config = Z3_mk_config();
  Context = Z3_mk_context_rc(Config);
  Z3_del_config(Config);
  // The default handler exits the process.
  Z3_set_error_handler(Context, nullptr);
}

Z3Session::~Z3Session() { Z3_del_context(Context); }

Answer Z3Session::check(const Clauses &Problem, int64_t &Work,
                        Solution &Found) {
  constexpr int64_t WorkPerResource = 40, WorkPerQuery = 30000;
  Query Q(Context, Z3_mk_simple_solver(Context));
  Q.load(Problem);
  int64_t Before = Q.resourcesUsed();
  Answer Result =
      Q.check(std::clamp<int64_t>(Work / WorkPerResource, 1, int64_t{1} << 30));
  Work -= WorkPerQuery + (Q.resourcesUsed() - Before) * WorkPerResource;
  return Result == Answer::Sat && !Q.read(Found) ? Answer::OutOfBudget : Result;
}

Answer Z3Session::checkScript(const std::string &Script) {
  Query Q(Context, Z3_mk_solver(Context));
  Z3_solver_from_string(Context, Q.solver(), Script.c_str());
  return Q.check(0);
}

} // namespace ant
