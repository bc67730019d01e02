//===- Plot.cpp - A slice as an SVG picture -------------------------------===//
///
/// \file
/// Geometry is exact until it has been clipped to the frame, so that numbers of
/// any size can be drawn.
///
//===----------------------------------------------------------------------===//

#include "Plot.h"
#include "Point.h"
#include "Printer.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"

#include <array>

using namespace ant;
using llvm::formatv;
using llvm::StringRef;

namespace {

/// In pixels.
constexpr int Left = 72, Top = 64, Side = 440, LegendLeft = Left + Side + 24;
constexpr int Width = LegendLeft + 264, Height = Top + Side + 56;

struct Shade {
  Slice::Class Of;
  const char *Colour;
  const char *Meaning;
};
/// They differ in lightness, and so also in grey and for the colour-blind.
constexpr Shade Shades[] = {
    {Slice::Class::RunsForever, "#e4694e", "non-terminating (in ANT)"},
    {Slice::Class::AntExits, "#f9cf7d", "in ANT, yet terminates"},
    {Slice::Class::Exits, "#dcebf7", "terminates (outside ANT)"},
    {Slice::Class::Unknown, "#8d8d8d", "not decided"}};

constexpr const char *GuardStyle =
    R"(stroke="#333" stroke-width="1.2" stroke-dasharray="6 4")";
constexpr const char *OrbitStyle = R"(stroke="#10243e" stroke-width="1.6")";

/// A point in the coordinates of the loop.
using Spot = std::array<Rational, 2>;

class Plot {
public:
  Plot(llvm::raw_ostream &Out, const AffineLoop &Loop, const Slice &Plane)
      : Out(Out), Loop(Loop), Plane(Plane), Names(Loop.names()),
        Min(Plane.Low - Plane.Step / 2),
        Max(Plane.at(Plane.Count - 1) + Plane.Step / 2) {}

  void draw(StringRef Title);

private:
  double along(const Rational &Value) const {
    return ((Value - Min) / (Max - Min)).toDouble() * Side;
  }
  double pixelX(const Rational &X) const { return Left + along(X); }
  double pixelY(const Rational &Y) const { return Top + Side - along(Y); }
  Spot project(const RationalVector &State) const {
    return {State[Plane.X], State[Plane.Y]};
  }

  void text(double X, double Y, StringRef Text, StringRef Style = "");
  void line(double X1, double Y1, double X2, double Y2, StringRef Style);
  void segment(const Spot &From, const Spot &To, StringRef Style);
  void marker(double X, double Y, bool Start, bool Exit);

  void regions();
  void axes();
  void guards();
  void orbit();
  void legend();
  std::string subtitle() const;

  llvm::raw_ostream &Out;
  const AffineLoop &Loop;
  const Slice &Plane;
  std::vector<std::string> Names;
  /// The edges of the frame.
  Rational Min, Max;
};

} // namespace

static std::string shorten(StringRef Text, size_t Longest) {
  return Text.size() <= Longest
             ? Text.str()
             : printable(Text.take_front(Longest - 3)) + "...";
}

static std::string numberLabel(const Rational &Value) {
  std::string Exact = Value.str();
  if (Value.isInteger() && Exact.size() <= 7)
    return Exact;
  // The exponent is found exactly, since a double may not hold it.
  Rational Mantissa = Value;
  int Exponent = 0;
  if (abs(Value) >= 1000 || abs(Value) * 1000 < 1) {
    for (; abs(Mantissa) >= 10; ++Exponent)
      Mantissa /= 10;
    for (; abs(Mantissa) < 1; --Exponent)
      Mantissa *= 10;
  }
  std::string Text;
  llvm::raw_string_ostream(Text) << llvm::format("%.3g", Mantissa.toDouble());
  return Exponent ? Text + "e" + std::to_string(Exponent) : Text;
}

void Plot::text(double X, double Y, StringRef Text, StringRef Style) {
  Out << formatv(R"(<text x="{0:f1}" y="{1:f1}" {2}>)", X, Y, Style);
  llvm::printHTMLEscaped(printable(Text), Out);
  Out << "</text>\n";
}

void Plot::line(double X1, double Y1, double X2, double Y2, StringRef Style) {
  Out << formatv(R"(<path d="M{0:f1} {1:f1}L{2:f1} {3:f1}" {4}/>)", X1, Y1, X2,
                 Y2, Style)
      << '\n';
}

/// Draws the part that is inside the frame.
void Plot::segment(const Spot &From, const Spot &To, StringRef Style) {
  Spot Move{To[0] - From[0], To[1] - From[1]};
  Rational Enter = 0, Leave = 1;
  for (size_t I : {0, 1}) {
    if (Move[I].isZero()) {
      if (From[I] < Min || From[I] > Max)
        return;
      continue;
    }
    Rational A = (Min - From[I]) / Move[I], B = (Max - From[I]) / Move[I];
    Enter = std::max(Enter, std::min(A, B));
    Leave = std::min(Leave, std::max(A, B));
  }
  if (Enter < Leave)
    line(pixelX(From[0] + Enter * Move[0]), pixelY(From[1] + Enter * Move[1]),
         pixelX(From[0] + Leave * Move[0]), pixelY(From[1] + Leave * Move[1]),
         Style);
}

void Plot::marker(double X, double Y, bool Start, bool Exit) {
  if (Start || !Exit)
    Out << formatv(
               R"(<circle cx="{0:f1}" cy="{1:f1}" r="{2}" fill="{3}" {4}/>)", X,
               Y, Start ? 5 : 2, Start ? "#fff" : "#10243e", OrbitStyle)
        << '\n';
  if (Exit)
    for (int Slant : {-5, 5})
      line(X - 5, Y - Slant, X + 5, Y + Slant,
           R"(stroke="#10243e" stroke-width="2.4")");
}

/// One path for each class, in units of cells, with a box for each run.
void Plot::regions() {
  Out << formatv(R"svg(<g transform="translate({0} {1}) scale({2:f5})" )svg",
                 Left, Top, static_cast<double>(Side) / Plane.Count)
      << R"(shape-rendering="crispEdges">)" << '\n';
  for (const Shade &Each : Shades) {
    if (!llvm::is_contained(Plane.Cells, Each.Of))
      continue;
    Out << "<path fill=\"" << Each.Colour << "\" d=\"";
    for (size_t Row = 0; Row < Plane.Count; ++Row) {
      const Slice::Class *Cells = &Plane.Cells[Row * Plane.Count];
      for (size_t From = 0, To = 0; From < Plane.Count; From = To) {
        while (To < Plane.Count && Cells[To] == Cells[From])
          ++To;
        if (Cells[From] == Each.Of)
          Out << formatv("M{0} {1}H{2}v1H{0}z", From, Plane.Count - 1 - Row,
                         To);
      }
    }
    Out << "\"><title>" << Each.Meaning << "</title></path>\n";
  }
  Out << "</g>\n";
}

/// The least of ..., 0.5, 1, 2, 5, 10, ... that gives at most ten ticks.
static Rational tickDistance(const Rational &Span, bool Whole) {
  Rational Power = 1;
  while (!Whole && Power * 10 > Span)
    Power /= 10;
  for (;; Power *= 10)
    for (int Leading : {1, 2, 5})
      if (Power * Leading * 10 >= Span)
        return Power * Leading;
}

void Plot::axes() {
  constexpr const char *Ink = R"(stroke="#333")";
  constexpr int Bottom = Top + Side;
  Rational Distance = tickDistance(Max - Min, isDiscrete(Loop.Over));
  for (Rational At = Distance * (Min / Distance).ceil(); At <= Max;
       At += Distance) {
    double X = pixelX(At), Y = pixelY(At);
    const char *Grid = At.isZero() ? R"(stroke="#000" opacity=".4")"
                                   : R"(stroke="#000" opacity=".07")";
    line(X, Top, X, Bottom, Grid);
    line(Left, Y, Left + Side, Y, Grid);
    line(X, Bottom, X, Bottom + 5, Ink);
    line(Left - 5, Y, Left, Y, Ink);
    text(X, Bottom + 19, numberLabel(At), R"(text-anchor="middle")");
    text(Left - 8, Y + 4, numberLabel(At), R"(text-anchor="end")");
  }
  Out << formatv(R"(<path d="M{0} {1}h{2}v{2}H{0}z" fill="none" {3}/>)", Left,
                 Top, Side, Ink)
      << '\n';
  std::string Style = R"(text-anchor="middle" font-size="15")";
  constexpr double Half = Side / 2.0;
  text(Left + Half, Bottom + 42, shorten(Names[Plane.X], 40), Style);
  // A short name is easier to read upright.
  if (Names[Plane.Y].size() <= 3)
    text(22, Top + Half + 5, Names[Plane.Y], Style);
  else
    text(-(Top + Half), 20, shorten(Names[Plane.Y], 40),
         Style + " transform=\"rotate(-90)\"");
}

void Plot::guards() {
  for (const Guard &Each : Loop.Guards) {
    // In the slice the boundary is A·x + B·y = C.
    auto [A, B] = project(Each.F);
    Rational C = Each.B;
    for (size_t I = 0; I < Loop.size(); ++I)
      if (I != Plane.X && I != Plane.Y)
        C -= Each.F[I] * Plane.Base[I];
    if (!B.isZero())
      segment({Min, (C - A * Min) / B}, {Max, (C - A * Max) / B}, GuardStyle);
    else if (!A.isZero())
      segment({C / A, Min}, {C / A, Max}, GuardStyle);
  }
}

void Plot::orbit() {
  for (size_t I = 1; I < Plane.Orbit.size(); ++I)
    segment(project(Plane.Orbit[I - 1]), project(Plane.Orbit[I]), OrbitStyle);
  for (auto [Index, State] : llvm::enumerate(Plane.Orbit)) {
    auto [X, Y] = project(State);
    if (Min <= X && X <= Max && Min <= Y && Y <= Max)
      marker(pixelX(X), pixelY(Y), Index == 0,
             Plane.OrbitFate.Step == Integer(static_cast<int64_t>(Index)));
  }
}

void Plot::legend() {
  double Y = Top + 10;
  auto Label = [&](StringRef Text) {
    text(LegendLeft + 32, Y + 4, shorten(Text, 34));
    Y += 26;
  };
  for (const Shade &Each : Shades) {
    if (Each.Of == Slice::Class::Unknown &&
        !llvm::is_contained(Plane.Cells, Each.Of))
      continue;
    Out << formatv(R"(<path d="M{0} {1:f1}h22v16h-22z" fill="{2}" )"
                   R"(stroke="#333" stroke-width=".6"/>)",
                   LegendLeft, Y - 8, Each.Colour)
        << '\n';
    Label(Each.Meaning);
  }
  line(LegendLeft, Y, LegendLeft + 22, Y, GuardStyle);
  Label("edge of a guard");

  Y += 12;
  const RationalVector &Start = Plane.Orbit.front();
  marker(LegendLeft + 11, Y, true, false);
  Label("orbit from (" + numberLabel(Start[Plane.X]) + ", " +
        numberLabel(Start[Plane.Y]) + ")");
  if (Plane.OrbitFate.Outcome == Fate::Kind::Exits) {
    marker(LegendLeft + 11, Y, false, true);
  } else {
    line(LegendLeft, Y, LegendLeft + 22, Y, OrbitStyle);
    marker(LegendLeft + 11, Y, false, false);
  }
  Label(describeFate(Plane.OrbitFate));
}

std::string Plot::subtitle() const {
  std::string Text = "Each cell stands for the initial state at its centre";
  std::vector<std::string> Fixed;
  for (size_t I = 0; I < Loop.size(); ++I)
    if (I != Plane.X && I != Plane.Y && isInput(Loop, I))
      Fixed.push_back(Names[I] + " = " + Plane.Base[I].str());
  if (Fixed.empty())
    return Text + ".";
  return "The slice " + shorten(llvm::join(Fixed, ", "), 32) +
         ", with the orbit projected onto it. " + Text + ".";
}

void Plot::draw(StringRef Title) {
  Out << formatv(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" )"
                 R"(height="{1}" viewBox="0 0 {0} {1}" role="img" )"
                 R"(font-family="sans-serif" font-size="12" fill="#222">)",
                 Width, Height)
      << "\n<title>";
  llvm::printHTMLEscaped(printable(Title), Out);
  Out << "</title>\n"
      << R"(<rect width="100%" height="100%" fill="#fff"/>)" << '\n';
  text(Left, 28, shorten(Title, 72), R"(font-size="16" font-weight="bold")");
  text(Left, 48, subtitle(), R"(fill="#555")");
  regions();
  axes();
  guards();
  orbit();
  legend();
  Out << "</svg>\n";
}

void ant::drawPlot(llvm::raw_ostream &Out, const AffineLoop &Loop,
                   const Slice &Plane, StringRef Title) {
  Plot(Out, Loop, Plane).draw(Title);
}
