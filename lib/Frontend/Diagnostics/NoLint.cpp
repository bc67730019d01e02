//===- NoLint.cpp - Comments that silence a loop --------------------------===//

#include "Diagnostics/NoLint.h"

#include "Diagnostics/SourceFiles.h"

#include "clang/AST/ASTContext.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/GlobPattern.h"

using namespace clang;

namespace ant::frontend {

static constexpr llvm::StringLiteral Marker = "NOLINT";

/// Visits the rest of each comment from each marker in it.
static void forEachMarker(FileID File, const ASTContext &AST,
                          llvm::function_ref<void(StringRef, unsigned)> Visit) {
  const SourceManager &SM = AST.getSourceManager();
  StringRef Text = SM.getBufferData(File);
  if (!Text.contains(Marker))
    return;
  Lexer Raw(SM.getLocForStartOfFile(File), AST.getLangOpts(), Text.begin(),
            Text.begin(), Text.end());
  Raw.SetCommentRetentionState(true);
  Token Next;
  for (Raw.LexFromRawLexer(Next); Next.isNot(tok::eof);
       Raw.LexFromRawLexer(Next)) {
    if (Next.isNot(tok::comment))
      continue;
    StringRef Rest =
        Text.substr(SM.getFileOffset(Next.getLocation()), Next.getLength());
    while (Rest.contains(Marker)) {
      Rest = Rest.substr(Rest.find(Marker) + Marker.size());
      Visit(Rest, SM.getLineNumber(File, Rest.begin() - Text.begin() - 1));
    }
  }
}

/// An end closes a beginning only if it lists the same tags in the same order.
static bool areSame(std::optional<StringRef> A, std::optional<StringRef> B) {
  if (!A || !B)
    return A == B;
  SmallVector<StringRef> Left(llvm::split(*A, ',')),
      Right(llvm::split(*B, ','));
  return std::equal(
      Left.begin(), Left.end(), Right.begin(), Right.end(),
      [](StringRef X, StringRef Y) { return X.trim() == Y.trim(); });
}

const std::vector<NoLintComments::Directive> &
NoLintComments::directivesOf(FileID File) {
  auto [Known, IsNew] = Files.try_emplace(File);
  std::vector<Directive> &All = Known->second;
  if (!IsNew)
    return All;
  std::vector<Directive> Open;
  forEachMarker(File, AST, [&](StringRef Rest, unsigned Line) {
    StringRef Kind = Rest.take_while(llvm::isAlpha);
    Rest = Rest.drop_front(Kind.size());
    std::optional<StringRef> Tags;
    if (Rest.consume_front("(") && Rest.contains(')'))
      Tags = Rest.split(')').first;
    if (Kind.empty()) {
      All.push_back({Line, Line, Tags});
    } else if (Kind == "NEXTLINE") {
      All.push_back({Line + 1, Line + 1, Tags});
    } else if (Kind == "BEGIN") {
      Open.push_back({Line, Line, Tags});
    } else if (Kind == "END" && !Open.empty() &&
               areSame(Open.back().Tags, Tags)) {
      All.push_back({Open.back().FirstLine, Line, Open.back().Tags});
      Open.pop_back();
    }
  });
  return All;
}

static bool covers(StringRef Tags, StringRef Tag) {
  return llvm::any_of(llvm::split(Tags, ','), [&](StringRef Entry) {
    Expected<llvm::GlobPattern> Pattern =
        llvm::GlobPattern::create(Entry.trim());
    if (Pattern)
      return Pattern->match(Tag);
    llvm::consumeError(Pattern.takeError());
    return false;
  });
}

bool NoLintComments::silenceLine(SourceLocation Place, StringRef Tag) {
  const SourceManager &SM = AST.getSourceManager();
  auto [File, Offset] = SM.getDecomposedSpellingLoc(Place);
  unsigned Line = SM.getLineNumber(File, Offset);
  auto Silences = [&](FileID In, unsigned At) {
    return llvm::any_of(directivesOf(In), [&](const Directive &D) {
      return D.FirstLine <= At && At <= D.LastLine &&
             (!D.Tags || covers(*D.Tags, Tag));
    });
  };
  if (Silences(File, Line))
    return true;
  if (!isPreprocessed(File, SM))
    return false;
  // The comments have stayed behind in the source.
  PresumedLoc Written = SM.getPresumedLoc(Place);
  FileID Source = fileToShow(Written.getFilename(), AST.getSourceManager());
  return Source.isValid() && Silences(Source, Written.getLine());
}

bool NoLintComments::silence(SourceLocation Place, StringRef Tag) {
  while (!silenceLine(Place, Tag)) {
    if (Place.isFileID())
      return false;
    Place = AST.getSourceManager().getImmediateExpansionRange(Place).getBegin();
  }
  return true;
}

} // namespace ant::frontend
