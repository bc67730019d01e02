//===- CallGraph.cpp - The cycles in a graph of calls ---------------------===//

#include "ant/Project/CallGraph.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

#include <climits>

using namespace llvm;

namespace ant {

void CallGraph::addCall(unsigned Caller, unsigned Callee) {
  Callees.resize(
      std::max<size_t>(Callees.size(), std::max(Caller, Callee) + 1));
  Callees[Caller].push_back(Callee);
}

ArrayRef<unsigned> CallGraph::calleesOf(unsigned Caller) const {
  return Caller < Callees.size() ? Callees[Caller] : ArrayRef<unsigned>();
}

/// Tarjan's method, with a stack of its own for long chains of calls.
std::vector<std::vector<unsigned>> CallGraph::recursions() const {
  constexpr unsigned Unseen = 0, Done = UINT_MAX;
  struct Visit {
    unsigned Function, Number, NextCall;
  };
  std::vector<std::vector<unsigned>> Found;
  std::vector<unsigned> Lowest(Callees.size(), Unseen), Open;
  std::vector<Visit> Path;
  auto Enter = [&](unsigned Function) {
    Open.push_back(Function);
    Lowest[Function] = Open.size();
    Path.push_back({Function, Lowest[Function], 0});
  };
  for (unsigned Root = 0; Root < Callees.size(); ++Root) {
    if (Lowest[Root] == Unseen)
      Enter(Root);
    while (!Path.empty()) {
      auto [Function, Number, NextCall] = Path.back();
      if (NextCall < Callees[Function].size()) {
        unsigned Callee = Callees[Function][NextCall];
        if (Lowest[Callee] == Unseen) {
          Enter(Callee);
        } else {
          Lowest[Function] = std::min(Lowest[Function], Lowest[Callee]);
          ++Path.back().NextCall;
        }
        continue;
      }
      Path.pop_back();
      if (Lowest[Function] != Number)
        continue;
      ArrayRef<unsigned> Members = ArrayRef(Open).drop_front(Number - 1);
      for (unsigned Member : Members)
        Lowest[Member] = Done;
      if (Members.size() > 1 || is_contained(Callees[Function], Function))
        sort(Found.emplace_back(Members.vec()));
      Open.resize(Number - 1);
    }
  }
  return Found;
}

std::vector<unsigned>
CallGraph::shortestCycle(unsigned Start,
                         function_ref<bool(unsigned)> MayPass) const {
  DenseMap<unsigned, unsigned> ReachedFrom;
  std::vector<unsigned> Queue{Start};
  for (size_t I = 0; I < Queue.size(); ++I)
    for (unsigned Callee : calleesOf(Queue[I])) {
      if (Callee == Start) {
        std::vector<unsigned> Cycle{Queue[I]};
        while (Cycle.back() != Start)
          Cycle.push_back(ReachedFrom[Cycle.back()]);
        return {Cycle.rbegin(), Cycle.rend()};
      }
      if (MayPass(Callee) && ReachedFrom.try_emplace(Callee, Queue[I]).second)
        Queue.push_back(Callee);
    }
  return {};
}

} // namespace ant
