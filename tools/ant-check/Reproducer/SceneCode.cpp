//===- SceneCode.cpp - The code that sets a scene up ----------------------===//

#include "Reproducer/SceneCode.h"

#include "Reproducer/CText.h"
#include "Reproducer/CallCode.h"
#include "Reproducer/CellCode.h"
#include "ant/Report/SceneLimits.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/MathExtras.h"

#include <algorithm>
#include <utility>
#include <vector>

using namespace llvm;

namespace ant::check {

constexpr StringLiteral MemoryHelper = R"(// Zeroed, and aligned to 64 bytes.
static char *ant_memory(unsigned long size) {
  char *start = (char *)__builtin_calloc(1, size + 64);
  if (!start)
    __builtin_abort();
  return start + -(unsigned long)start % 64;
}

)";

constexpr StringLiteral FileHelper = R"(// A temporary file with these bytes.
static char *ant_file(const char *bytes, long size, long position) {
  FILE *file = tmpfile();
  if (!file || (long)fwrite(bytes, 1, size, file) != size ||
      fseek(file, position, SEEK_SET) != 0)
    __builtin_abort();
  return (char *)file;
}

)";

// With labels, since the unit may use the names of <unistd.h> for its own ends.
constexpr StringLiteral DescriptorHelper =
    R"(int ant_fileno(FILE *) __asm__("fileno");
int ant_dup2(int, int) __asm__("dup2");
long ant_lseek(int, long, int) __asm__("lseek");

// Makes the descriptor read the file.
static void ant_open_as(int descriptor, char *file, long position) {
  if (ant_dup2(ant_fileno((FILE *)file), descriptor) < 0)
    __builtin_abort();
  ant_lseek(descriptor, position, SEEK_SET);
}

)";

/// What a global gets, beyond its last cell, if no file defines it.
constexpr uint64_t SpareBytes = 1 << 20;

namespace {
class SceneWriter {
public:
  SceneWriter(const Scene &Setup, bool IsCXX);

  bool canWrite() const;
  SceneCode write();

private:
  using Kind = Scene::Kind;

  void define(StringRef Text);
  void set(size_t Index, const std::string &Value);
  void addMemory();
  void addGlobal(size_t Index, const Scene::Object &Global);
  void addStub(size_t Index, const Scene::Object &Stub);
  void addStream(size_t Index, const Scene::Object &Stream);
  void addFunction(size_t Index, StringRef Symbol);
  void addPatterns(const Scene &Stage);
  void addCalls();
  Scene cellsAfter(size_t Calls) const;

  const Scene &Setup;
  bool IsCXX;
  /// For each object: how many calls it takes until it exists.
  std::vector<size_t> ExistsAfter;
  /// The objects that have cells, or that a pointer leads to.
  BitVector IsUsed;
  StringSet<> Defined;
  uint64_t Spare = 0;
  SceneCode Code;
};
} // namespace

SceneWriter::SceneWriter(const Scene &Setup, bool IsCXX)
    : Setup(Setup), IsCXX(IsCXX), ExistsAfter(Setup.Objects.size()),
      IsUsed(Setup.Objects.size()) {
  auto Note = [&](const Scene::Value &Held) {
    if (Held.Object)
      IsUsed.set(*Held.Object);
  };
  for_each(Setup.Arguments, Note);
  for (auto [Index, Next] : enumerate(Setup.Calls)) {
    for_each(Next.Arguments, Note);
    if (Next.Makes) {
      IsUsed.set(*Next.Makes);
      ExistsAfter[*Next.Makes] = Index + 1;
    }
  }
  for (auto [Index, Thing] : enumerate(Setup.Objects)) {
    for_each(Thing.Results, Note);
    for (const Scene::Cell &Part : Thing.Cells) {
      IsUsed.set(Index);
      Note(Part.Holds);
    }
  }
}

/// A label may have dots, as the versions of a symbol do. What the program
/// itself needs cannot be a stub.
static bool canStub(std::string Name) {
  std::replace(Name.begin(), Name.end(), '.', '_');
  return isIdentifier(Name) &&
         !is_contained<StringRef>({"main", "abort", "calloc", "dup2", "fileno",
                                   "fopen", "free", "fseek", "fwrite", "lseek",
                                   "malloc", "memcpy", "realloc", "regcomp",
                                   "tmpfile"},
                                  Name);
}

bool SceneWriter::canWrite() const {
  StringSet<> Stubs;
  // A stub would take the place of a function that is to be called.
  for (const Scene::Call &Next : Setup.Calls) {
    if (!isIdentifier(Next.Symbol))
      return false;
    Stubs.insert(Next.Symbol);
  }
  return all_of(Setup.Objects, [&](const Scene::Object &Thing) {
    // A part of a pointer cannot be written.
    if (any_of(Thing.Cells, [](const Scene::Cell &Part) {
          return Part.Holds.Object && !is_contained({0U, 4U, 8U}, Part.Size);
        }))
      return false;
    switch (Thing.Is) {
    case Kind::Global:
    case Kind::Function:
      return isIdentifier(Thing.Name);
    case Kind::Opaque:
      return (Thing.Name.empty() ||
              (canStub(Thing.Name) && Stubs.insert(Thing.Name).second)) &&
             all_of(Thing.Results, [](const Scene::Value &Result) {
               APInt Number = *parseNumber(Result.Number);
               return Number.isSignedIntN(64) || Number.isIntN(64);
             });
    case Kind::Pattern:
      return !StringRef(Thing.Name).contains('\0');
    case Kind::Made:
    case Kind::Memory:
    case Kind::Stream:
      break;
    }
    return true;
  });
}

void SceneWriter::define(StringRef Text) {
  if (Defined.insert(Text).second)
    Code.Definitions += Text;
}

void SceneWriter::set(size_t Index, const std::string &Value) {
  Code.Statements += "  " + objectAt(utostr(Index)) + " = " + Value + ";\n";
}

/// A stream's bytes start out as memory too.
void SceneWriter::addMemory() {
  std::vector<Row> Rows;
  for (auto [Index, Thing] : enumerate(Setup.Objects))
    if (Thing.Is == Kind::Memory ||
        (Thing.Is == Kind::Stream && Thing.Size != 0))
      Rows.push_back({static_cast<int64_t>(Index), Thing.Size});
  if (Rows.empty())
    return;
  // Among hundreds of objects, one size spares a table.
  if (constexpr size_t Many = 64, Small = 1 << 16; Rows.size() >= Many) {
    int64_t Largest = 0;
    for (const Row &R : Rows)
      Largest = std::max(Largest, R[1]);
    for (Row &R : Rows)
      R[1] = Largest <= static_cast<int64_t>(Small) ? Largest : R[1];
  }
  define(MemoryHelper);
  Code.Statements += forEachRow(Rows, [](ArrayRef<std::string> C) {
    return objectAt(C[0]) + " = ant_memory(" + C[1] + ")";
  });
}

void SceneWriter::addGlobal(size_t Index, const Scene::Object &Global) {
  if (IsUsed[Index]) {
    std::string Label = "[] __asm__(" + stringLiteral(Global.Name) + ");";
    if (IsCXX) {
      // A static variable's symbol is not its name. `::` looks into the
      // namespace only if the unit has no such name.
      define("namespace ant_elsewhere { extern char " + Global.Name + Label +
             " }\nusing namespace ant_elsewhere;\n\n");
      set(Index, "(char *)&::" + Global.Name);
    } else {
      define("extern char ant_variable_" + Global.Name + Label + "\n\n");
      set(Index, "ant_variable_" + Global.Name);
    }
  }
  Code.LinkerScript +=
      "PROVIDE(\"" + Global.Name + "\" = ant_spare + " + utostr(Spare) + ");\n";
  uint64_t End = 0;
  for (const Scene::Cell &Part : Global.Cells)
    End = std::max<uint64_t>(End, Part.Offset);
  Spare += alignTo(End, 64) + SpareBytes;
}

static std::string stubBody(const Scene::Object &Stub) {
  std::vector<std::string> Results;
  Results.reserve(Stub.Results.size() + 1);
  for (const Scene::Value &Result : Stub.Results) {
    bool NeedsCast =
        Result.Object || !parseNumber(Result.Number)->isSignedIntN(64);
    Results.push_back((NeedsCast ? "(long long)" : "") + valueCode(Result));
  }
  if (Stub.Repeated == Results.size())
    Results.emplace_back("0");
  if (all_equal(Results))
    return "{ return " + Results[0] + "; }";
  return "{\n  const long long results[] = " + initializer(Results, 2) +
         ";\n  static unsigned turn;\n  if (turn == " + utostr(Results.size()) +
         ")\n    turn = " + utostr(Stub.Repeated) +
         ";\n  return results[turn++];\n}";
}

void SceneWriter::addStub(size_t Index, const Scene::Object &Stub) {
  bool IsCallback = Stub.Name.empty();
  std::string Name =
      (IsCallback ? "ant_callback_" : "ant_stub_") + utostr(Index);
  std::string Header = "long long " + Name + "(void) ";
  // By its label it is that function, whatever type the unit has declared.
  Code.Definitions +=
      (IsCallback ? "static "
                  : Header + "__asm__(" + stringLiteral(Stub.Name) + ");\n") +
      Header + stubBody(Stub) + "\n\n";
  if (IsUsed[Index])
    set(Index, "(char *)" + Name);
}

void SceneWriter::addStream(size_t Index, const Scene::Object &Stream) {
  define("#include <stdio.h>\n\n");
  if (Stream.Name == OutputStream)
    return set(Index, R"((char *)fopen("/dev/null", "r+"))");
  define(FileHelper);
  std::string Object = objectAt(utostr(Index)),
              Position = utostr(Stream.Position);
  set(Index, "ant_file(" + (Stream.Size == 0 ? "\"\"" : Object) + ", " +
                 utostr(Stream.Size) + ", " + Position + ")");
  if (!Stream.Descriptor)
    return;
  define(DescriptorHelper);
  Code.Statements += "  ant_open_as(" + utostr(*Stream.Descriptor) + ", " +
                     Object + ", " + Position + ");\n";
  if (Stream.Descriptor == 0U && IsUsed[Index])
    set(Index, "(char *)stdin");
}

void SceneWriter::addFunction(size_t Index, StringRef Symbol) {
  if (Symbol == "main" && !callsMain(Setup))
    return set(Index, "(char *)" + RenamedMain.str());
  std::string Name = "ant_function_" + Symbol.str();
  define("void " + Name + "(void) " + labelFor(Symbol) + ";\n\n");
  set(Index, "(char *)" + Name);
}

/// The scene with only those cells that must wait for just so many calls.
Scene SceneWriter::cellsAfter(size_t Calls) const {
  Scene Stage;
  for (auto [Index, Thing] : enumerate(Setup.Objects)) {
    std::vector<Scene::Cell> &Cells = Stage.Objects.emplace_back().Cells;
    for (const Scene::Cell &Part : Thing.Cells)
      if (Calls == std::max(ExistsAfter[Index],
                            ExistsAfter[Part.Holds.Object.value_or(Index)]))
        Cells.push_back(Part);
  }
  return Stage;
}

void SceneWriter::addCalls() {
  for (auto [Index, Next] : enumerate(Setup.Calls)) {
    CallCode Made = codeFor(Next, Index + 1);
    Code.Definitions += Made.Declaration;
    Code.Statements += Made.Statements;
    if (!Next.Makes)
      continue;
    Scene Stage = cellsAfter(Index + 1);
    Code.Statements += storeNumbers(Stage) + storePointers(Stage);
    addPatterns(Stage);
  }
  if (!Setup.Calls.empty())
    Code.Definitions += '\n';
}

void SceneWriter::addPatterns(const Scene &Stage) {
  for (auto [Index, Thing] : enumerate(Stage.Objects))
    for (const Scene::Cell &Part : Thing.Cells) {
      if (Part.Size != 0)
        continue;
      define("#include <regex.h>\n\n");
      Code.Statements += "  if (regcomp((regex_t *)" +
                         valueCode({utostr(Part.Offset), Index}) + ", " +
                         stringLiteral(Setup.Objects[*Part.Holds.Object].Name) +
                         ", 0) != 0)\n    __builtin_abort();\n";
    }
}

SceneCode SceneWriter::write() {
  if (IsUsed.any() || any_of(Setup.Objects, [](const Scene::Object &Thing) {
        return Thing.Is == Kind::Memory || Thing.Is == Kind::Stream;
      }))
    define("static char *" + objectAt(utostr(Setup.Objects.size())) + ";\n\n");
  addMemory();
  for (auto [Index, Thing] : enumerate(Setup.Objects))
    if (Thing.Is == Kind::Global)
      addGlobal(Index, Thing);
    else if (Thing.Is == Kind::Opaque)
      addStub(Index, Thing);
    else if (Thing.Is == Kind::Function && IsUsed[Index])
      addFunction(Index, Thing.Name);
  Scene First = cellsAfter(0);
  Code.Statements += storeNumbers(First);
  // A file that is opened later cannot take a descriptor that is wanted.
  for (bool HasDescriptor : {true, false})
    for (auto [Index, Thing] : enumerate(Setup.Objects))
      if (Thing.Is == Kind::Stream &&
          Thing.Descriptor.has_value() == HasDescriptor)
        addStream(Index, Thing);
  Code.Statements += storePointers(First);
  addPatterns(First);
  addCalls();
  if (Spare != 0)
    define("// The script puts here the variables that other files define.\n"
           "__attribute__((aligned(64), retain, used)) char ant_spare[" +
           utostr(Spare) + "];\n\n");
  return std::move(Code);
}

bool callsMain(const Scene &Setup) {
  return any_of(Setup.Calls,
                [](const Scene::Call &Next) { return Next.Symbol == "main"; });
}

std::optional<SceneCode> codeFor(const Scene &Setup, bool IsCXX) {
  if (faultIn(Setup))
    return std::nullopt;
  SceneWriter Writer(Setup, IsCXX);
  return Writer.canWrite() ? std::optional(Writer.write()) : std::nullopt;
}

} // namespace ant::check
