//===- Integer.cpp - Integers of any size ---------------------------------===//

#include "ant/Algebra/Integer.h"

// FLINT 3 declares what concerns GMP only if gmp.h has come first.
#include <gmp.h>

#include <flint/fmpz.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <type_traits>

namespace ant {

static_assert(std::is_same_v<fmpz, long> && FLINT_BITS == 64,
              "Integer stores an fmpz in a 64-bit long");

using BinaryFunction = void (*)(fmpz *, const fmpz *, const fmpz *);

static Integer apply(BinaryFunction Function, const Integer &A,
                     const Integer &B) {
  Integer Result;
  Function(Result.raw(), A.raw(), B.raw());
  return Result;
}

static bool areSmall(const Integer &A, const Integer &B) {
  return !COEFF_IS_MPZ(*A.raw()) && !COEFF_IS_MPZ(*B.raw());
}

void Integer::assignLarge(int64_t Value) { fmpz_set_si(raw(), Value); }
void Integer::assignLarge(const Integer &Other) {
  fmpz_set(raw(), Other.raw());
}
void Integer::release() { fmpz_clear(raw()); }
int Integer::compareLarge(const Integer &A, const Integer &B) {
  // A large value lies beyond all small ones.
  if (A.isSmall())
    return -mpz_sgn(COEFF_TO_PTR(B.Word));
  return B.isSmall() ? mpz_sgn(COEFF_TO_PTR(A.Word))
                     : fmpz_cmp(A.raw(), B.raw());
}

std::optional<Integer> Integer::parse(std::string_view Text) {
  size_t First = !Text.empty() && Text.front() == '-' ? 1 : 0;
  if (First == Text.size() ||
      Text.find_first_not_of("0123456789", First) != std::string_view::npos)
    return std::nullopt;
  Integer Result;
  fmpz_set_str(Result.raw(), std::string(Text).c_str(), 10);
  return Result;
}

Integer Integer::powerOfTwo(unsigned Exponent) {
  if (Exponent < 62)
    return int64_t{1} << Exponent;
  Integer Result = 1;
  fmpz_mul_2exp(Result.raw(), Result.raw(), Exponent);
  return Result;
}

size_t Integer::largeBits() const { return fmpz_bits(raw()); }
size_t Integer::trailingZeros() const { return fmpz_val2(raw()); }

std::optional<int64_t> Integer::toInt64() const {
  if (!fmpz_fits_si(raw()))
    return std::nullopt;
  return fmpz_get_si(raw());
}

std::string Integer::str() const {
  if (isSmall())
    return std::to_string(Word);
  std::string Text(fmpz_sizeinbase(raw(), 10) + 2, '\0');
  fmpz_get_str(Text.data(), 10, raw());
  Text.resize(std::strlen(Text.c_str()));
  return Text;
}

size_t Integer::hash() const {
  constexpr unsigned long MersennePrime = (1UL << 61) - 1;
  return isSmall() ? static_cast<size_t>(Word)
                   : fmpz_fdiv_ui(raw(), MersennePrime);
}

Integer &Integer::addLarge(const Integer &Other) {
  fmpz_add(raw(), raw(), Other.raw());
  return *this;
}

Integer &Integer::subtractLarge(const Integer &Other) {
  fmpz_sub(raw(), raw(), Other.raw());
  return *this;
}

Integer &Integer::multiplyLarge(const Integer &Other) {
  fmpz_mul(raw(), raw(), Other.raw());
  return *this;
}

Integer operator&(const Integer &A, const Integer &B) {
  return apply(fmpz_and, A, B);
}
Integer operator|(const Integer &A, const Integer &B) {
  return apply(fmpz_or, A, B);
}
Integer operator^(const Integer &A, const Integer &B) {
  return apply(fmpz_xor, A, B);
}

Integer abs(const Integer &A) { return A.sign() < 0 ? -A : A; }
Integer gcd(const Integer &A, const Integer &B) {
  if (A.isZero() || B == 1)
    return abs(B);
  if (areSmall(A, B)) {
    // One division first, since the binary method is slow on unequal sizes.
    auto [Low, High] = std::minmax({std::abs(*A.raw()), std::abs(*B.raw())});
    return Low == 0 ? High : std::gcd(Low, High % Low);
  }
  return apply(fmpz_gcd, A, B);
}
Integer lcm(const Integer &A, const Integer &B) {
  return apply(fmpz_lcm, A, B);
}
Integer floorDiv(const Integer &A, const Integer &B) {
  if (B == 1)
    return A;
  if (!areSmall(A, B))
    return apply(fmpz_fdiv_q, A, B);
  long Rest = *A.raw() % *B.raw();
  return *A.raw() / *B.raw() -
         (Rest != 0 && (Rest < 0) != (*B.raw() < 0) ? 1 : 0);
}
Integer ceilDiv(const Integer &A, const Integer &B) {
  return apply(fmpz_cdiv_q, A, B);
}
Integer truncDiv(const Integer &A, const Integer &B) {
  return areSmall(A, B) ? *A.raw() / *B.raw() : apply(fmpz_tdiv_q, A, B);
}
Integer floorMod(const Integer &A, const Integer &B) {
  return apply(fmpz_fdiv_r, A, B);
}

} // namespace ant
