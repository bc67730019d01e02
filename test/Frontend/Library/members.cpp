// The public members of containers, strings and streams, in both libraries.
// RUN: rm -f %t.*
// DEFINE: %{report} = %clangxx -std=c++20 -fsyntax-only -w -fplugin=%plugin %s
// DEFINE: %{marks} = %python %S/../../Analysis/Inputs/assume/marks.py %s
// RUN: %{report} -fplugin-arg-ant-report=%t.gnu 2> /dev/null
// RUN: %{marks} %t.gnu
// RUN: %{report} -fplugin-arg-ant-report=%t.llvm -stdlib=libc++ 2> /dev/null
// RUN: %{marks} %t.llvm
// RUN: FileCheck %s < %t.gnu
// RUN: FileCheck %s < %t.llvm

// Witnesses have the programmer's names.
// CHECK-DAG: "m.begin()->second"
// CHECK-DAG: "jobs.size()"
// CHECK-DAG: "std::cin.peek()"
// CHECK-DAG: "in.is_open()"
// CHECK-DAG: "owner.get()"
// CHECK-DAG: "left.has_value()"
// CHECK-DAG: 'v.size()' keeps growing, until memory runs out

#include <algorithm>
#include <deque>
#include <forward_list>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <queue>
#include <set>
#include <sstream>
#include <stack>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

using std::size_t;
using std::string;
constexpr size_t npos = string::npos;
void elsewhere();
unsigned total;

// Walks.

void walks(std::list<int> &l, std::forward_list<int> &f, std::deque<int> &d,
           std::multiset<int> &s, std::unordered_map<string, int> &u,
           std::vector<bool> &b, string &t, std::vector<string> &v) {
  for (int x : l) // ends: always
    total += x;
  for (int x : f) // ends: always
    total += x;
  for (int x : d) // ends: always
    total += x;
  for (int x : s) // ends: always
    total += x;
  for (auto &[name, count] : u) // ends: always
    std::cout << name << std::setw(4) << ++count << std::endl;
  for (bool x : b) // ends: always
    total += x;
  for (char &c : t) // ends: always
    c = 'x';
  for (const string &x : v) // ends: always
    elsewhere(), total += x.size();
}

void backwards(std::map<int, int> &m) {
  for (auto it = m.rbegin(); it != m.rend(); ++it) // ends: always
    total += it->second;
}

size_t copies(const std::list<int> &from) {
  std::list<int> to;
  for (int x : from) // ends: always
    to.push_back(x);
  return to.size();
}

void copiesIntoAlias(const std::list<int> &from, std::list<int> &to) {
  for (int x : from) // ends: no-interference
    to.push_back(x);
}

void feedsItself(std::set<long> &s) {
  for (long x : s) // ends: unknown
    s.insert(x + 1);
}

void calleeMayInsert(std::map<int, int> &m) {
  for (auto it = m.begin(); it != m.end(); ++it) // ends: no-interference
    elsewhere();
}

void rotates(std::list<int> &l) {
  for (auto it = l.begin(); it != l.end();) // ends: unknown
    l.splice(l.end(), l, it++);
}

void insertsBehindIterators(std::list<int> &l, std::list<int>::iterator it,
                            std::list<int>::iterator end) {
  for (; it != end; ++it) // ends: unknown
    l.insert(end, 1);
}

void goesToAndFro(std::list<int> &l) {
  for (auto it = l.begin(); it != l.end(); ++it) // ends: never
    if (*it == 0 && it != l.begin())
      --it;
}

// Erasing.

void erases(std::map<int, int> &m, std::list<int> &l, std::vector<int> &v,
            std::deque<int> &d, string &s) {
  for (auto it = m.begin(); it != m.end();) // ends: always
    if (it->second == 0)
      m.erase(it++);
    else
      ++it;
  for (auto it = l.begin(); it != l.end();) // ends: always
    it = *it < 0 ? l.erase(it) : std::next(it);
  for (auto it = v.begin(); it != v.end();) // ends: always
    if (*it < 0)
      it = v.erase(it);
    else
      ++it;
  for (auto it = d.begin(); it != d.end();) // ends: always
    if (*it < 0)
      it = d.erase(it);
    else
      ++it;
  for (size_t i = 0; i < s.size();) // ends: always
    if (s[i] == ' ')
      s.erase(i, 1);
    else
      ++i;
}

void forgetsElse(std::map<int, int> &m) {
  for (auto it = m.begin(); it != m.end();) // ends: never
    if (it->second == 0)
      it = m.erase(it);
}

void skipsStep(std::list<int> &l) {
  auto it = l.begin();
  while (it != l.end()) { // ends: never
    if (*it < 0)
      continue;
    total += *it++;
  }
}

void forgetsElseInVector(std::vector<int> &v) {
  for (auto it = v.begin(); it != v.end();) // ends: never
    if (*it < 0)
      it = v.erase(it);
}

// Queues.

void drains(std::queue<string> &q, std::stack<int> &s,
            std::priority_queue<int> &p, std::forward_list<int> &f,
            std::vector<std::unique_ptr<int>> &v, std::set<int> &keys) {
  while (!q.empty()) // ends: always
    std::cout << q.front() << '\n', q.pop();
  while (s.size() != 0) // ends: always
    s.pop();
  while (p.size() > 3) // ends: always
    p.pop();
  while (!f.empty()) // ends: always
    f.pop_front();
  while (!v.empty()) // ends: always
    v.pop_back();
  while (!keys.empty()) // ends: always
    keys.erase(keys.begin());
}

void neverPops(std::queue<int> &jobs) {
  while (!jobs.empty()) // ends: never
    std::cout << jobs.front() << std::endl;
}

void popsAnother(std::stack<int> &a, std::stack<int> &b) {
  while (!a.empty()) // ends: never
    b.push(a.top());
}

void requeues(std::queue<int> &q) {
  while (!q.empty()) { // ends: never
    int job = q.front();
    q.pop();
    if (job < 0)
      q.push(job);
  }
}

void movesToAlias(std::deque<int> &a, std::deque<int> &b) {
  while (!a.empty()) { // ends: no-interference
    b.push_back(a.front());
    a.pop_front();
  }
}

void duplicates(std::vector<char> &v) {
  for (size_t i = 0; i < v.size(); ++i) // ends: never
    v.push_back(v[i]);
}

size_t searchesByIndex(int start) {
  std::vector<int> work{start};
  for (size_t i = 0; i < work.size(); ++i) // ends: never
    if (work[i] > 0)
      work.push_back(work[i]);
  return work.size();
}

void fills(std::vector<int> &v, size_t n) {
  while (v.size() < n) // ends: always
    v.push_back(0);
}

void fillsWithOneKey(std::set<int> &s) {
  while (s.size() < 5) // ends: never
    s.insert(1);
}

// The user's code inside the library, and members without a row.

struct Phoenix {
  ~Phoenix();
};
void destructorMayPush(std::deque<Phoenix> &q) {
  while (!q.empty()) // ends: no-interference
    q.pop_front();
}

struct Counting {
  bool operator()(int a, int b) const { return ++total, a < b; }
};
void comparatorEndsIt(std::set<int, Counting> &s) {
  if (s.empty())
    return;
  while (total == 0) // ends: unknown
    (void)s.count(1);
}

void refilledWithoutRow(std::vector<int> &v) {
  while (!v.empty()) { // ends: unknown
    v.pop_back();
    v.assign(2, 0);
  }
}

void emptiedWithoutRow(std::list<int> &l) {
  while (!l.empty()) // ends: unknown
    l.remove(l.front());
}

void emptiedByKey(std::set<int> &s) {
  while (!s.empty()) // ends: unknown
    s.erase(*s.begin());
}

void untilItMoves(std::vector<int> &v) {
  const int *old = v.data();
  while (v.data() == old) // ends: unknown
    v.push_back(0);
}

void untilItThrows(std::vector<int> &v) {
  while (!v.empty()) // ends: always
    total += v.at(v.size());
}

void writesThroughElement(std::vector<int *> &v) {
  int done = 0;
  v.push_back(&done);
  while (!done) // ends: unknown
    *v.back() = 1;
}

void keysDiffer(std::set<int> &s) {
  if (s.size() == 2)
    while (*s.begin() == *std::next(s.begin())) // ends: unknown
      ++total;
}

// Strings.

void searches(const string &text, std::string_view view) {
  for (size_t at = text.find(','); at != npos; at = text.find(',', at + 1)) // ends: always
    ++total;
  for (size_t at = 0; (at = view.find("ab", at)) != npos; at += 2) // ends: always
    ++total;
  while (!view.empty()) // ends: always
    view.remove_prefix(1);
}

void splits(string text) {
  size_t at;
  while ((at = text.find(',')) != npos) // ends: always
    text = text.substr(at + 1);
}

void escapes(string &text) {
  for (size_t at = 0; (at = text.find("'", at)) != npos; at += 2) // ends: always
    text.replace(at, 1, "''");
}

void squeezes(string &text) {
  size_t at;
  while ((at = text.find("  ")) != npos) // ends: always
    text.erase(at, 1);
}

string replacesAll(string text, const string &from, const string &to) {
  string own = text;
  if (from.empty())
    return own;
  for (size_t at = 0; (at = own.find(from, at)) != npos; at += to.size()) // ends: always
    own.replace(at, from.size(), to);
  return own;
}

void findsTheSame(const string &text) {
  for (size_t at = text.find(','); at != npos; at = text.find(',', at)) // ends: never
    ++total;
}

void findsEmptyNeedle(const string &text, const string &needle) {
  for (size_t at = 0; (at = text.find(needle, at)) != npos; at += needle.size()) // ends: never
    ++total;
}

void findsOwnOutput(string &text) {
  size_t at;
  while ((at = text.find("'")) != npos) // ends: never
    text.replace(at, 1, "''");
}

void keepsSeparator(string &text) {
  size_t at;
  while ((at = text.find(',')) != npos) // ends: never
    text = text.substr(at);
}

void replacesForGood(string &text) {
  size_t at;
  while ((at = text.find('a')) != npos) // ends: unknown
    text.replace(at, 1, "bb");
}

// If `from` is `text` and `to` is empty, it hangs.
void replacesAll(string &text, const string &from, const string &to) {
  if (from.empty())
    return;
  for (size_t at = 0; (at = text.find(from, at)) != npos; at += to.size()) // ends: no-interference
    text.replace(at, from.size(), to);
}

// Streams.

void readsFromString(const string &record) {
  std::istringstream in(record);
  for (string field; std::getline(in, field, ',');) // ends: always
    std::cout << field;
  std::stringstream words(record);
  for (int n; words >> n;) // ends: always
    total += n;
}

void writesWhatItReads(const string &record) {
  std::stringstream both(record);
  for (string word; both >> word;) // ends: unknown
    both << word << ' ';
}

void rewinds(const string &record) {
  std::istringstream in(record);
  for (char c; in.get(c);) // ends: never
    in.unget();
}

void readsAll(std::istream &in, std::istream &other) {
  for (string line; std::getline(in, line);) // ends: finite-input
    ++total;
  for (int n; other >> n;) // ends: finite-input
    total += n;
}

void testsEnd(std::istream &in) {
  for (int n = 0; !in.eof(); total += n) // ends: never
    in >> n;
}

void testsEndOfFile(const char *path) {
  std::ifstream in(path);
  for (string line; !in.eof();) // ends: never
    std::getline(in, line);
}

int neverClears() {
  int n;
  while (!(std::cin >> n)) // ends: never
    std::cout << "again: ";
  return n;
}

void skipsLine(std::istream &in) {
  while (in.get() != '\n') // ends: never
    ++total;
}

void awaitsWord(std::istream &in) {
  string line;
  while (line != "end") // ends: never
    std::getline(in, line);
}

void testsGood(std::istream &in) {
  for (int n; in.good();) // ends: finite-input
    in >> n;
}

void readsBlocks(std::istream &in) {
  for (char block[64]; in.read(block, sizeof block);) // ends: finite-input
    ++total;
}

void readsNothing(std::istream &in, char *block) {
  while (in.read(block, 0)) // ends: never
    ++total;
}

void stripsSlashes(string &path) {
  while (path.ends_with('/')) // ends: always
    path.pop_back();
  while (path.compare(0, 2, "./") == 0) // ends: always
    path.erase(0, 2);
}

void halves(const std::vector<int> &v) { // ends: always
  if (v.size() > 1)
    halves(std::vector<int>(v.begin() + v.size() / 2, v.end()));
}

// Pointers and optional values.

void neverResets(std::unique_ptr<int> &owner) {
  while (owner) // ends: never
    ++total;
}

void neverEmpties(std::optional<int> &left) {
  while (left) // ends: never
    total += *left;
}

void countsDown(std::optional<int> left, const std::shared_ptr<int> &count) {
  while (left && *left > 0) // ends: always
    --*left;
  while (*count > 0) // ends: always
    --*count;
}
