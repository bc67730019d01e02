//===- Matrix.cpp - Vectors and matrices of integers ----------------------===//

#include "ant/Algebra/Matrix.h"
#include "FlintMatrix.h"

#include <cmath>
#include <numeric>

namespace ant {

void addProduct(Integer &Sum, const Integer &A, const Integer &B) {
  long Word = 0;
  if (!COEFF_IS_MPZ(*A.raw()) && !COEFF_IS_MPZ(*B.raw()) &&
      !COEFF_IS_MPZ(*Sum.raw()) &&
      !__builtin_mul_overflow(*A.raw(), *B.raw(), &Word) &&
      !__builtin_add_overflow(Word, *Sum.raw(), &Word) && Word >= COEFF_MIN &&
      Word <= COEFF_MAX)
    *Sum.raw() = Word;
  else
    fmpz_addmul(Sum.raw(), A.raw(), B.raw());
}

void addMultiple(IntegerVector &Sum, const Integer &Factor,
                 const IntegerVector &V) {
  if (Factor.isZero())
    return;
  for (size_t I = 0; I < V.size(); ++I)
    if (!V[I].isZero())
      addProduct(Sum[I], Factor, V[I]);
}

namespace {
/// A sum of products. Those of small numbers add up in two words.
class Accumulator {
public:
  void add(const Integer &A, const Integer &B) {
    Wide Next = 0;
    if (!COEFF_IS_MPZ(*A.raw()) && !COEFF_IS_MPZ(*B.raw()) &&
        !__builtin_add_overflow(Small, static_cast<Wide>(*A.raw()) * *B.raw(),
                                &Next))
      Small = Next;
    else if (!A.isZero() && !B.isZero())
      fmpz_addmul(Large.raw(), A.raw(), B.raw());
  }
  Integer take() {
    if (Large.isZero() && Small == static_cast<int64_t>(Small))
      return static_cast<int64_t>(Small);
    Integer Sum;
    fmpz_set_signed_uiui(Sum.raw(), static_cast<ulong>(Small >> 64),
                         static_cast<ulong>(Small));
    return Large.isZero() ? std::move(Sum) : std::move(Large += Sum);
  }

private:
  __extension__ using Wide = __int128;
  Wide Small = 0;
  Integer Large;
};
} // namespace

Integer dot(const IntegerVector &A, const IntegerVector &B) {
  Accumulator Sum;
  for (size_t I = 0; I < A.size(); ++I)
    Sum.add(A[I], B[I]);
  return Sum.take();
}

Integer roundDiv(const Integer &A, const Integer &B) {
  return floorDiv(A + A + B, B + B);
}

double approximate(const Integer &X) {
  return COEFF_IS_MPZ(*X.raw()) ? fmpz_get_d(X.raw())
                                : static_cast<double>(*X.raw());
}

bool isZero(const IntegerVector &V) {
  return std::all_of(V.begin(), V.end(),
                     [](const Integer &X) { return X.isZero(); });
}

bool isZero(const IntegerMatrix &M) {
  return std::all_of(M.begin(), M.end(),
                     [](const IntegerVector &Row) { return isZero(Row); });
}

size_t bits(const IntegerVector &V) {
  uint64_t Small = 0;
  size_t Large = 0;
  for (const Integer &X : V)
    if (COEFF_IS_MPZ(*X.raw()))
      Large = std::max<size_t>(Large, mpz_size(COEFF_TO_PTR(*X.raw())));
    else
      Small |= std::abs(*X.raw());
  return Large > 0 ? Large * FLINT_BITS : FLINT_BIT_COUNT(Small);
}

size_t bits(const IntegerMatrix &M) {
  size_t Most = 0;
  for (const IntegerVector &Row : M)
    Most = std::max(Most, bits(Row));
  return Most;
}

Integer largest(const IntegerVector &V) {
  Integer Most;
  for (const Integer &X : V)
    Most = std::max(Most, abs(X));
  return Most;
}

IntegerVector rescale(IntegerVector V, const Integer &Size) {
  Integer Most = largest(V);
  if (!Most.isZero())
    for (Integer &X : V)
      X = roundDiv(X * Size, Most);
  return V;
}

IntegerVector unitVector(size_t Size, size_t Index) {
  IntegerVector V(Size);
  V[Index] = 1;
  return V;
}

IntegerMatrix identityMatrix(size_t Size) {
  IntegerMatrix M;
  M.reserve(Size);
  for (size_t I = 0; I < Size; ++I)
    M.push_back(unitVector(Size, I));
  return M;
}

IntegerVector operator-(IntegerVector V) {
  for (Integer &X : V)
    fmpz_neg(X.raw(), X.raw());
  return V;
}

IntegerVector operator*(const IntegerVector &Row, const IntegerMatrix &M) {
  IntegerVector Result(M.empty() ? 0 : M.front().size());
  // A dense row goes by columns, so that each sum is stored only once.
  if (2 * static_cast<size_t>(std::count(Row.begin(), Row.end(), 0)) <
      M.size()) {
    for (size_t J = 0; J < Result.size(); ++J) {
      Accumulator Sum;
      for (size_t I = 0; I < M.size(); ++I)
        Sum.add(Row[I], M[I][J]);
      Result[J] = Sum.take();
    }
    return Result;
  }
  for (size_t I = 0; I < M.size(); ++I)
    addMultiple(Result, Row[I], M[I]);
  return Result;
}

IntegerVector operator*(const IntegerMatrix &M, const IntegerVector &Column) {
  IntegerVector Result;
  Result.reserve(M.size());
  for (const IntegerVector &Row : M)
    Result.push_back(dot(Row, Column));
  return Result;
}

std::optional<IntegerMatrix> multiply(const IntegerMatrix &A,
                                      const IntegerMatrix &B, Budget &Work) {
  IntegerMatrix Product;
  Product.reserve(A.size());
  size_t Bits = bits(B);
  for (const IntegerVector &Row : A) {
    size_t Terms = std::count_if(Row.begin(), Row.end(),
                                 [](const Integer &X) { return !X.isZero(); });
    if (!Work.multiply((Terms + 1) * B.front().size(), bits(Row), Bits))
      return std::nullopt;
    Product.push_back(Row * B);
  }
  return Product;
}

std::optional<IntegerMatrix> power(const IntegerMatrix &M,
                                   const Integer &Exponent, Budget &Work) {
  if (Exponent.isZero())
    return identityMatrix(M.size());
  std::optional<IntegerMatrix> Result = M;
  for (size_t Bit = Exponent.bits() - 1; Result && Bit-- > 0;) {
    Result = multiply(*Result, *Result, Work);
    if (Result && fmpz_tstbit(Exponent.raw(), Bit))
      Result = multiply(M, *Result, Work);
  }
  return Result;
}

static void gatherDivisor(Integer &Common, const IntegerVector &V) {
  for (size_t I = 0; I < V.size() && Common != 1; ++I)
    if (!V[I].isZero())
      fmpz_gcd(Common.raw(), Common.raw(), V[I].raw());
}

static void divideExactly(IntegerVector &V, const Integer &Divisor) {
  if (Divisor > 1)
    for (Integer &X : V)
      fmpz_divexact(X.raw(), X.raw(), Divisor.raw());
}

void makePrimitive(IntegerVector &V) {
  Integer Common;
  gatherDivisor(Common, V);
  divideExactly(V, Common);
}

void makePrimitive(IntegerMatrix &M) {
  Integer Common;
  for (const IntegerVector &Row : M)
    gatherDivisor(Common, Row);
  for (IntegerVector &Row : M)
    divideExactly(Row, Common);
}

IntegerMatrix clearDenominators(const std::vector<RationalVector> &M) {
  Integer Common = 1;
  for (const RationalVector &Row : M)
    for (const Rational &X : Row)
      if (!X.isInteger())
        Common = lcm(Common, X.denominator());
  IntegerMatrix Result(M.size());
  for (size_t I = 0; I < M.size(); ++I) {
    Result[I].reserve(M[I].size());
    for (const Rational &X : M[I])
      Result[I].push_back(Common == 1 ? X.numerator()
                                      : X.numerator() *
                                            truncDiv(Common, X.denominator()));
  }
  return Result;
}

/// Clears \p Column in \p Rows with \p Pivot, which is positive there.
static void clearColumn(IntegerVector *Rows, size_t Count,
                        const IntegerVector &Pivot, size_t Column,
                        Budget &Work) {
  Integer Common = Pivot[Column];
  size_t Bits = 0;
  for (size_t I = 0; I < Count; ++I)
    if (!Rows[I][Column].isZero()) {
      Common = gcd(Common, Rows[I][Column]);
      Bits = std::max(Bits, bits(Rows[I]));
    }
  if (Bits == 0 || !Work.multiply(4 * Count * Pivot.size(), Bits, bits(Pivot)))
    return;
  Integer Scale = truncDiv(Pivot[Column], Common);
  for (size_t I = 0; I < Count; ++I) {
    Integer Factor = -truncDiv(Rows[I][Column], Common);
    if (Scale != 1)
      for (Integer &X : Rows[I])
        if (!X.isZero())
          X *= Scale;
    addMultiple(Rows[I], Factor, Pivot);
  }
}

void RowSpace::reduce(IntegerMatrix &Rows, Budget &Work) const {
  for (size_t I = 0; I < Basis.size(); ++I)
    clearColumn(Rows.data(), Rows.size(), Basis[I], Pivots[I], Work);
  makePrimitive(Rows);
}

bool RowSpace::contains(IntegerMatrix Rows, Budget &Work) const {
  reduce(Rows, Work);
  return isZero(Rows);
}

bool RowSpace::add(IntegerVector Row, Budget &Work) {
  for (size_t I = 0; I < Basis.size(); ++I)
    clearColumn(&Row, 1, Basis[I], Pivots[I], Work);
  size_t Column = 0;
  while (Column < Row.size() && Row[Column].isZero())
    ++Column;
  if (Column == Row.size() || Work.exhausted())
    return false;
  makePrimitive(Row);
  if (Row[Column].sign() < 0)
    Row = -std::move(Row);
  for (IntegerVector &Other : Basis)
    if (!Other[Column].isZero()) {
      clearColumn(&Other, 1, Row, Column, Work);
      makePrimitive(Other);
    }
  auto Place =
      std::lower_bound(Pivots.begin(), Pivots.end(), Column) - Pivots.begin();
  Pivots.insert(Pivots.begin() + Place, Column);
  Basis.insert(Basis.begin() + Place, std::move(Row));
  return true;
}

/// Euclid's algorithm on the values of \p Row: afterwards it annihilates all of
/// \p Basis. Returns the vector that had to go, if any.
static IntegerVector splitOff(IntegerMatrix &Basis, const IntegerVector &Row,
                              Budget &Work) {
  IntegerVector Values = Basis * Row;
  while (true) {
    size_t Least = 0, Count = 0;
    for (size_t I = 0; I < Values.size(); ++I)
      if (!Values[I].isZero() &&
          (Count++ == 0 ||
           fmpz_cmpabs(Values[I].raw(), Values[Least].raw()) < 0))
        Least = I;
    if (Count == 0 ||
        !Work.multiply(Count * (Row.size() + 8), bits(Basis[Least]), 32))
      return {};
    if (Count == 1) {
      IntegerVector Gone = std::move(Basis[Least]);
      Basis.erase(Basis.begin() + Least);
      return Values[Least].sign() > 0 ? std::move(Gone) : -std::move(Gone);
    }
    for (size_t I = 0; I < Values.size(); ++I)
      if (I != Least && !Values[I].isZero()) {
        Integer Factor = -roundDiv(Values[I], Values[Least]);
        addProduct(Values[I], Factor, Values[Least]);
        addMultiple(Basis[I], Factor, Basis[Least]);
      }
  }
}

void shortenRoughly(IntegerMatrix &Basis, const std::vector<double> &Weights,
                    Budget &Work) {
  size_t Rank = Basis.size(), Size = Weights.size();
  // Each row without its parts along those before it, and its squared length.
  std::vector<std::vector<double>> Rest(Rank, std::vector<double>(Size));
  std::vector<double> Squares(Rank);
  auto Dot = [](const std::vector<double> &A, const std::vector<double> &B) {
    return std::inner_product(A.begin(), A.end(), B.begin(), 0.0);
  };
  std::vector<std::vector<double>> Shares(Rank, std::vector<double>(Rank));
  size_t Left = 4 * Rank * Rank * (bits(Basis) + 32);
  for (size_t K = 0;
       K < Rank && Left-- > 0 && Work.spend(4 * (K + 1) * Size);) {
    std::vector<double> &Own = Rest[K], &Share = Shares[K];
    for (size_t I = 0; I < Size; ++I)
      Own[I] = approximate(Basis[K][I]) * Weights[I];
    for (size_t J = 0; J < K; ++J) {
      Share[J] = Dot(Own, Rest[J]) / Squares[J];
      for (size_t I = 0; I < Size; ++I)
        Own[I] -= Share[J] * Rest[J][I];
    }
    Squares[K] = Dot(Own, Own);
    bool IsStale = false;
    for (size_t J = K; J-- > 0;) {
      if (!(std::abs(Share[J]) < 0x1p400))
        return;
      if (std::abs(Share[J]) <= 0.51)
        continue;
      double Times = std::round(Share[J]);
      IsStale |= std::abs(Times) > 0x1p16;
      Integer Factor;
      fmpz_set_d(Factor.raw(), -Times);
      addMultiple(Basis[K], Factor, Basis[J]);
      Share[J] -= Times;
      for (size_t I = 0; I < J; ++I)
        Share[I] -= Times * Shares[J][I];
    }
    if (bits(Basis[K]) > 448)
      return;
    if (IsStale)
      continue;
    // The row moves up past each one that it is shorter than.
    size_t Place = K;
    for (double Square = Squares[K]; Place > 0; --Place) {
      Square += Share[Place - 1] * Share[Place - 1] * Squares[Place - 1];
      if (Square >= 0.99 * Squares[Place - 1])
        break;
      std::swap(Basis[Place], Basis[Place - 1]);
    }
    K = Place == K ? K + 1 : Place;
  }
}

void shorten(IntegerMatrix &Basis, Budget &Work) {
  size_t Bits = bits(Basis), Rank = Basis.size();
  if (Rank < 2 || Bits < 6 ||
      !Budget(Work, 4).multiply(Rank * Rank * Basis[0].size() * (Bits + 16),
                                Bits, 64))
    return;
  if (Rank <= 16 && Bits <= 128) {
    Budget Share(Work, 4);
    return shortenRoughly(Basis, std::vector<double>(Basis[0].size(), 1),
                          Share);
  }
  FlintMatrix Copy(Basis);
  fmpz_lll_t Parameters;
  fmpz_lll_context_init_default(Parameters);
  fmpz_lll(Copy.get(), nullptr, Parameters);
  Basis = Copy.rows();
}

Integer saturationIndex(const IntegerMatrix &Rows) {
  FlintMatrix Smith(Rows);
  fmpz_mat_snf(Smith.get(), FlintMatrix(Rows).get());
  Integer Index = 1;
  for (const IntegerVector &Row : Smith.rows())
    for (const Integer &X : Row)
      if (!X.isZero())
        Index *= X;
  return Index;
}

std::optional<Lattice> Lattice::kernel(const IntegerMatrix &Rows,
                                       size_t Columns, Budget &Work) {
  Lattice Result;
  Result.Basis = identityMatrix(Columns);
  for (const IntegerVector &Row : Rows) {
    splitOff(Result.Basis, Row, Work);
    if (bits(Result.Basis) > 2 * bits(Row) + 64)
      shorten(Result.Basis, Work);
  }
  Result.Origin =
      splitOff(Result.Basis, unitVector(Columns, Columns - 1), Work);
  shorten(Result.Basis, Work);
  // Each pass moves the origin closer to zero.
  for (bool Moved = !Result.Origin.empty();
       Moved && Work.multiply(3 * Columns * Result.Basis.size(),
                              bits(Result.Origin), bits(Result.Basis));) {
    Integer Before = dot(Result.Origin, Result.Origin);
    for (const IntegerVector &V : Result.Basis)
      addMultiple(Result.Origin, -roundDiv(dot(Result.Origin, V), dot(V, V)),
                  V);
    Moved = dot(Result.Origin, Result.Origin) * 2 < Before;
  }
  if (Work.exhausted())
    return std::nullopt;
  return Result;
}

} // namespace ant
