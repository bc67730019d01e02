//===- FindingBuilder.cpp - From a result to a finding --------------------===//

#include "Diagnostics/FindingBuilder.h"

#include "AST/PlainLoops.h"

#include "ant/Report/Files.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ASTLambda.h"
#include "clang/AST/QualTypeNames.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;

namespace ant::frontend {

FindingBuilder::FindingBuilder(UnitIndex &Unit, const TranslationUnit &Source,
                               NoLintComments &Comments)
    : Source(Source), SM(Source.AST.getSourceManager()), Comments(Comments),
      Repairs(Unit, Source.PP), Symbols(Source.AST),
      Directory(workingDirectory(SM)) {}

static PrintingPolicy namingPolicy(const ASTContext &AST) {
  PrintingPolicy Policy = AST.getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  Policy.AnonymousTagLocations = false;
  return Policy;
}

static std::string nameOf(const FunctionDecl &Function) {
  if (isLambdaCallOperator(&Function)) {
    const auto *Outer =
        dyn_cast_or_null<FunctionDecl>(Function.getParentFunctionOrMethod());
    return Outer ? nameOf(*Outer) + "::(lambda)" : "(lambda)";
  }
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  Function.getNameForDiagnostic(OS, namingPolicy(Function.getASTContext()),
                                /*Qualified=*/true);
  return Name;
}

static bool isCopyable(const CXXRecordDecl &Class) {
  return Class.hasSimpleCopyConstructor() ||
         llvm::any_of(Class.ctors(), [](const CXXConstructorDecl *Constructor) {
           return Constructor->isCopyConstructor() &&
                  !Constructor->isDeleted() &&
                  Constructor->getAccess() == AS_public;
         });
}

static std::optional<Signature> signatureOf(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  if (Function.getParentFunctionOrMethod() || !Function.getIdentifier() ||
      (Method && (!Method->isStatic() || Method->getAccess() != AS_public)))
    return std::nullopt;
  const ASTContext &AST = Function.getASTContext();
  Signature Result{nameOf(Function),
                   {},
                   Function.isExternallyVisible() &&
                       Function.getVisibility() != HiddenVisibility};
  for (const ParmVarDecl *Parameter : Function.parameters()) {
    QualType Type = Parameter->getType();
    if (const auto *Decayed = Type->getAs<DecayedType>())
      Type = Decayed->getDecayedType();
    // Behind a typedef, a callback would look like a record.
    if (Type->isFunctionPointerType())
      Type = AST.getPointerType(Type->getPointeeType().getDesugaredType(AST));
    if (const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
        Class && !isCopyable(*Class))
      return std::nullopt;
    Signature::Kind Passed = Signature::Kind::Other;
    if (Type->isIntegralOrEnumerationType() || Type->isRealFloatingType())
      Passed = Signature::Kind::Number;
    else if (Type->isObjectPointerType() && !Type->isVariablyModifiedType())
      Passed = Signature::Kind::Pointer;
    Result.Parameters.push_back(
        {Passed, TypeName::getFullyQualifiedName(Type.getUnqualifiedType(), AST,
                                                 namingPolicy(AST))});
  }
  return Result;
}

std::optional<TextRange> FindingBuilder::textRange(CharSourceRange Range,
                                                   StringRef File) const {
  const LangOptions &Language = Source.AST.getLangOpts();
  CharSourceRange Text = Lexer::makeFileCharRange(Range, SM, Language);
  if (Text.isInvalid())
    Text = Lexer::getAsCharRange(SM.getExpansionRange(Range), SM, Language);
  PresumedLoc Begin = SM.getPresumedLoc(Text.getBegin());
  PresumedLoc End = SM.getPresumedLoc(Text.getEnd());
  if (Begin.isInvalid() || End.isInvalid() || Begin.getFilename() != File ||
      End.getFilename() != File || End.getLine() < Begin.getLine())
    return std::nullopt;
  return TextRange{Begin.getLine(), Begin.getColumn(), End.getLine(),
                   End.getColumn()};
}

static SourceRange headerOf(const SourceLoop &Loop) {
  if (Loop.IsRecursion) {
    SourceLocation End = Loop.Function->getParametersSourceRange().getEnd();
    return {Loop.keyword(), End.isValid() ? End : Loop.keyword()};
  }
  if (const auto *For = dyn_cast<ForStmt>(Loop.Statement))
    return {For->getForLoc(), For->getRParenLoc()};
  if (const auto *Range = dyn_cast<CXXForRangeStmt>(Loop.Statement))
    return {Range->getForLoc(), Range->getRParenLoc()};
  if (const auto *While = dyn_cast<WhileStmt>(Loop.Statement))
    return {While->getWhileLoc(), While->getRParenLoc()};
  if (const auto *Do = dyn_cast<DoStmt>(Loop.Statement))
    return {Do->getWhileLoc(), Do->getRParenLoc()};
  return Loop.Statement->getSourceRange();
}

std::string FindingBuilder::digestOfHeader(const SourceLoop &Loop) const {
  const LangOptions &Language = Source.AST.getLangOpts();
  CharSourceRange Header = Lexer::makeFileCharRange(
      CharSourceRange::getTokenRange(headerOf(Loop)), SM, Language);
  if (Header.isInvalid())
    Header = SM.getExpansionRange(headerOf(Loop));
  std::string Text = Lexer::getSourceText(Header, SM, Language).str();
  Lexer Raw(Header.getBegin(), Language, Text.data(), Text.data(),
            Text.data() + Text.size());
  std::string Tokens;
  Token Next;
  for (Raw.LexFromRawLexer(Next); Next.isNot(tok::eof);
       Raw.LexFromRawLexer(Next)) {
    Tokens.append(Raw.getBufferLocation() - Next.getLength(), Next.getLength());
    Tokens += ' ';
  }
  return digestOf(Tokens);
}

void FindingBuilder::addFixes(const SourceLoop &Loop, LocatedFinding &Found) {
  Finding &F = Found.Record;
  // After `#line`, the place is not that of the text which would be edited.
  if (SM.getSpellingLineNumber(Loop.keyword()) != F.Result.Place.Line)
    return;
  for (Repair &Next : Repairs.repairsFor(Loop, F.Result)) {
    Fix Plain{Next.Description, {}};
    for (const FixItHint &Edit : Next.Edits)
      if (auto Range = textRange(Edit.RemoveRange, F.Result.Place.File))
        Plain.Edits.push_back({*Range, Edit.CodeToInsert});
    if (Plain.Edits.size() != Next.Edits.size())
      continue;
    F.Fixes.push_back(std::move(Plain));
    Found.Edits.push_back(std::move(Next.Edits));
  }
}

/// Debug information spells a path in its own way.
std::string FindingBuilder::nameInUnit(StringRef File) const {
  if (OptionalFileEntryRef Entry = SM.getFileManager().getOptionalFileRef(File))
    if (FileID Known = SM.translateFile(*Entry); Known.isValid())
      return SM.getBufferName(SM.getLocForStartOfFile(Known)).str();
  return File.str();
}

LocatedFinding FindingBuilder::describe(const SourceLoop &Loop,
                                        LoopResult Result) {
  LocatedFinding Found;
  Found.Keyword = Loop.keyword();
  if (const Expr *Condition = Loop.condition())
    Found.Condition = Condition->getSourceRange();

  PresumedLoc Place = SM.getPresumedLoc(SM.getFileLoc(Found.Keyword));
  Result.Place = {Place.getFilename(), Place.getLine(), Place.getColumn()};
  Result.IsRecursion = Loop.IsRecursion;
  Result.Function = nameOf(*Loop.Function);
  Result.Symbol = Symbols.getName(Loop.Function);
  for (HistoryStep &Step : Result.History)
    Step.Place.File = nameInUnit(Step.Place.File);

  Finding &F = Found.Record;
  F.Result = std::move(Result);
  F.Directory = Directory;
  F.WrittenEndless = isWrittenEndless(Loop);
  F.Digest = digestOfHeader(Loop);
  StringRef File = F.Result.Place.File;
  F.Extent = textRange(CharSourceRange::getTokenRange(Loop.range()), File);
  if (Found.Condition.isValid())
    if (auto Range =
            textRange(CharSourceRange::getTokenRange(Found.Condition), File))
      F.Highlights.push_back(*Range);
  if (std::optional<Tag> Kind = tagOf(F)) {
    F.Suppressed = Comments.silence(Found.Keyword, tagName(*Kind));
    addFixes(Loop, Found);
  }
  if (F.Result.Witness)
    F.Callee = signatureOf(*Loop.Function);
  return Found;
}

} // namespace ant::frontend
