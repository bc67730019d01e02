//===- Program.cpp - The source of a reproducer ---------------------------===//

#include "Reproducer/Program.h"

#include "Reproducer/CText.h"
#include "Reproducer/CallCode.h"
#include "Reproducer/CellCode.h"
#include "Reproducer/SceneCode.h"
#include "ant/Report/SceneLimits.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/raw_ostream.h"

#include <utility>
#include <vector>

using namespace llvm;

namespace ant::check {

using Parameter = Signature::Parameter;

namespace {
struct Call {
  Scene Setup;
  std::vector<std::string> Arguments;
};
} // namespace

static bool isCallback(const Parameter &P) {
  return P.Passed == Signature::Kind::Other &&
         StringRef(P.Type).contains("(*)(") && StringRef(P.Type).ends_with(")");
}

static bool isReference(const Parameter &P) {
  return P.Passed == Signature::Kind::Other && StringRef(P.Type).ends_with("&");
}

static bool isFile(const Parameter &P) {
  StringRef Type = StringRef(P.Type).ltrim(':');
  return Type == "FILE *" || Type == "std::FILE *";
}

/// Not for a lambda, an unnamed type, a reference to an array or a function, or
/// an array whose size is another parameter.
static bool canSpell(const Parameter &P) {
  StringRef Type = P.Type;
  return isTypeName(Type) &&
         none_of(ArrayRef<StringRef>{"(lambda", "(unnamed", "(&"},
                 [&](StringRef Mark) { return Type.contains(Mark); }) &&
         (P.Passed != Signature::Kind::Other || !Type.ends_with("]"));
}

/// The argument for a number, or for a pointer to what is referred to or
/// copied.
static std::string pass(const Parameter &P, const std::string &Value) {
  StringRef Type = P.Type;
  if (P.Passed == Signature::Kind::Other && !isCallback(P)) {
    std::string Object =
        "*(__typeof__(" + Type.rtrim("& ").str() + ") *)" + Value;
    return Type.ends_with("&&") ? "(" + P.Type + ")" + Object : Object;
  }
  // `(f(x))-1` would be a call. Before a word, it must be a cast.
  bool IsAmbiguous = Type.contains('(') && !isAlnum(Value.front());
  return "(" + P.Type + ")" + (IsAmbiguous ? "__extension__ " : "") + Value;
}

/// Whether each parameter is one in IR too. A record may be several or none.
static bool matches(const Scene &Setup, ArrayRef<Parameter> Parameters) {
  return Setup.Arguments.size() == Parameters.size() &&
         all_of(Parameters, [](const Parameter &P) {
           return P.Passed != Signature::Kind::Other || isCallback(P) ||
                  isReference(P);
         });
}

/// The constant for a parameter that is a float, of which a scene has only the
/// bits. Nothing for any other text.
static std::optional<std::string> floatCode(StringRef Text) {
  std::string Sign = Text.consume_front("-") ? "-" : "";
  if (Text == "NAN" || Text == "INFINITY")
    return Sign + (Text == "NAN" ? "__builtin_nan(\"\")" : "__builtin_inf()");
  static const Regex Literal("^[0-9]+(\\.[0-9]+|(\\.[0-9]+)?e-?[0-9]+)[fL]?$");
  return Literal.match(Text) ? std::optional(Sign + Text.str()) : std::nullopt;
}

static std::optional<Call> callIn(Scene Setup, ArrayRef<Parameter> Parameters,
                                  ArrayRef<WitnessValue> Witness) {
  if (faultIn(Setup))
    return std::nullopt;
  Call Made;
  for (auto [P, Held] : zip(Parameters, Setup.Arguments)) {
    Scene::Object *Target =
        Held.Object ? &Setup.Objects[*Held.Object] : nullptr;
    // Zeroed memory can be neither called nor printed to.
    if (Target && Target->Is == Scene::Kind::Memory && Target->Cells.empty() &&
        (isCallback(P) || isFile(P))) {
      *Target = {};
      Target->Is = isFile(P) ? Scene::Kind::Stream : Scene::Kind::Opaque;
      Target->Name = isFile(P) ? OutputStream.str() : "";
    }
    Made.Arguments.push_back(pass(P, valueCode(Held)));
  }
  for (const WitnessValue &Input : Witness)
    if (std::optional<std::string> Code = floatCode(Input.Value);
        Code && Input.Parameter && *Input.Parameter < Parameters.size())
      Made.Arguments[*Input.Parameter] =
          pass(Parameters[*Input.Parameter], *Code);
  Made.Setup = std::move(Setup);
  return Made;
}

/// For a witness whose inputs are all parameters. Each other argument is zero,
/// zeroed memory of its own, or a function that returns zero.
static std::optional<Call> callWithNumbers(const LoopResult &R,
                                           ArrayRef<Parameter> Parameters) {
  constexpr unsigned Plenty = 1 << 28;
  if (!R.Choices.empty())
    return std::nullopt;
  Scene Setup;
  for (const Parameter &P : Parameters) {
    Scene::Value &Argument = Setup.Arguments.emplace_back();
    if (P.Passed == Signature::Kind::Number)
      continue;
    Argument.Object = Setup.Objects.size();
    Setup.Objects.emplace_back().Size = Plenty;
  }
  for (const WitnessValue &Input : *R.Witness) {
    if (!Input.Parameter || *Input.Parameter >= Parameters.size())
      return std::nullopt;
    if (!floatCode(Input.Value))
      Setup.Arguments[*Input.Parameter] = {Input.Value, std::nullopt};
  }
  return callIn(std::move(Setup), Parameters, *R.Witness);
}

/// What the scene does that no user of the program's functions could, if any.
static std::optional<std::string> intrusionIn(const Scene &Setup) {
  for (const Scene::Object &Thing : Setup.Objects)
    if (Thing.Is == Scene::Kind::Global && !Thing.Cells.empty())
      return "it writes the variable '" + Thing.Name + "'";
    else if (Thing.Is == Scene::Kind::Opaque && !Thing.Name.empty())
      return "it replaces the function '" + spokenName(Thing.Name) + "'";
  return std::nullopt;
}

/// Only a warning with no excuse and no history says that a caller may fill in
/// what the witness needs.
static bool forgesState(const LoopResult &R, const Scene &Setup) {
  return !R.History.empty() || R.Excuse == Contract::ProgramState ||
         (R.Excuse != Contract::None &&
          any_of(Setup.Objects, [](const Scene::Object &Thing) {
            return Thing.Is == Scene::Kind::Memory && !Thing.Cells.empty();
          }));
}

static void describe(Program &Whole,
                     const std::optional<std::string> &Intrusion,
                     const std::string &Calls) {
  Whole.IsPublic = !Intrusion;
  Whole.Route =
      Intrusion ? "This does not go through the public interface: " + *Intrusion
                : "This goes through the public interface: it calls " + Calls;
}

/// \p Called is a function of the unit that may be inline, or empty.
static Program assemble(const SceneCode &Code, const Unit &Included,
                        StringRef Called, bool WrapsMain) {
  Program Whole;
  raw_string_ostream OS(Whole.Text);
  OS << "// Build this without optimisation, which may delete an endless loop."
     << "\n\n";
  if (WrapsMain)
    OS << "#include " << Included.Header << "\n\n";
  else
    OS << "#define main " << RenamedMain << "\n#include " << Included.Header
       << "\n#undef main\n\n";
  if (!Included.IsCXX && !Called.empty())
    OS << "// An inline function has no body in C without this.\n"
       << "extern __typeof__(" << Called << ") " << Called << ";\n\n";
  OS << Code.Definitions;
  if (WrapsMain)
    OS << "// With the linker's --wrap=main, the program starts here.\n"
       << "int ant_start(void) __asm__(\"__wrap_main\");\n";
  OS << "int " << (WrapsMain ? "ant_start" : "main") << "(void) {\n"
     << Code.Statements << "  return 0;\n}\n";
  Whole.LinkerScript = Code.LinkerScript;
  Whole.WrapsMain = WrapsMain;
  return Whole;
}

static void noteSymbols(Program &Whole, const Scene &Setup) {
  for (const Scene::Call &Next : Setup.Calls)
    Whole.Called.push_back(Next.Symbol);
  for (const Scene::Object &Thing : Setup.Objects)
    if (Thing.Is == Scene::Kind::Function || Thing.Is == Scene::Kind::Global)
      Whole.Named.push_back(Thing.Name);
}

static std::optional<Program> makeCalls(const Finding &F, const Scene &Approach,
                                        const Unit &Included) {
  std::optional<SceneCode> Code = codeFor(Approach, Included.IsCXX);
  if (!Code)
    return std::nullopt;
  const std::string &Last = Approach.Calls.back().Symbol;
  const Signature *Own =
      F.Callee && F.Callee->Name == Last ? &*F.Callee : nullptr;
  Program Whole = assemble(*Code, Included, Own && Last != "main" ? Last : "",
                           callsMain(Approach));
  noteSymbols(Whole, Approach);

  std::vector<std::string> Names;
  Names.reserve(Approach.Calls.size());
  for (const Scene::Call &Next : Approach.Calls)
    Names.push_back("'" + spokenName(Next.Symbol) + "'");
  bool IsInternal =
      F.Callee && F.Callee->IsPublic == false &&
      (Own || StringRef(spokenName(Last)).starts_with(F.Callee->Name + "("));
  describe(Whole,
           IsInternal ? Names.back() + " is internal" : intrusionIn(Approach),
           join(Names, ", then "));
  return Whole;
}

static std::optional<Program>
callDirectly(const Finding &F, const Signature &Callee, const Unit &Included) {
  const LoopResult &R = F.Result;
  ArrayRef<Parameter> Parameters = Callee.Parameters;
  if (!isFunctionName(Callee.Name) || !all_of(Parameters, canSpell))
    return std::nullopt;
  std::optional<Call> Made = R.Setup && matches(*R.Setup, Parameters)
                                 ? callIn(*R.Setup, Parameters, *R.Witness)
                                 : callWithNumbers(R, Parameters);
  if (!Made)
    return std::nullopt;
  std::optional<SceneCode> Code = codeFor(Made->Setup, Included.IsCXX);
  if (!Code)
    return std::nullopt;

  std::string Name = StringRef(Callee.Name).ltrim(':') == "main"
                         ? RenamedMain.str()
                         : Callee.Name;
  std::string Arguments = join(Made->Arguments, ", ");
  if (Name.size() + Arguments.size() > 75)
    Arguments =
        join(Made->Arguments, ",\n" + std::string(Name.size() + 3, ' '));
  Code->Statements += "  " + Name + "(" + Arguments + ");\n";
  Program Whole = assemble(*Code, Included, Name, /*WrapsMain=*/false);
  noteSymbols(Whole, Made->Setup);

  std::string Quoted = "'" + Callee.Name + "'";
  std::optional<std::string> Intrusion = intrusionIn(Made->Setup);
  if (Callee.IsPublic == false)
    Intrusion = Quoted + " is internal";
  else if (!Intrusion && forgesState(R, Made->Setup))
    Intrusion = "it fills in memory that the program's own functions may keep";
  if (Intrusion || Callee.IsPublic)
    describe(Whole, Intrusion, Quoted);
  else
    Whole.Route = "The report does not say whether " + Quoted + " is public";
  return Whole;
}

std::optional<Program> programFor(const Finding &F, const Unit &Included) {
  const LoopResult &R = F.Result;
  if (R.Approach && !R.Approach->Calls.empty())
    if (std::optional<Program> Whole = makeCalls(F, *R.Approach, Included))
      return Whole;
  if (!R.Witness || !F.Callee)
    return std::nullopt;
  return callDirectly(F, *F.Callee, Included);
}

} // namespace ant::check
