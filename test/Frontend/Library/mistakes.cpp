// Mistakes whose witnesses need keys, nodes, or more of a stream than its next
// character, each beside a loop that is like it and ends.
// RUN: %verify -std=c++20 %s
// RUN: %verify -std=c++20 -stdlib=libc++ %s

#include <algorithm>
#include <fstream>
#include <list>
#include <map>
#include <queue>
#include <set>
#include <sstream>
#include <string>
#include <unistd.h>
#include <unordered_map>
#include <vector>

using std::size_t, std::string, std::vector;

int fresh();
void use(int);
void show(const string &);

// Keys.

int testsOneId(const std::set<int> &used) {
  int id = 0, next = 0;
  while (used.find(id) != used.end()) // expected-warning {{[ant-may-diverge]}}
    next = id + 1;
  return next;
}

int testsEachId(const std::set<int> &used) {
  int id = 0;
  while (used.find(id) != used.end())
    id++;
  return id;
}

void erasesByValue(std::map<int, int> &m) {
  while (!m.empty()) { // expected-warning {{[ant-may-diverge]}}
    auto it = m.begin();
    use(it->second);
    m.erase(it->second);
  }
}

void erasesByKey(std::map<int, int> &m) {
  while (!m.empty()) {
    auto it = m.begin();
    use(it->second);
    m.erase(it->first);
  }
}

void keepsOldest(std::unordered_map<int, int> &cache, std::list<int> &order, size_t most) {
  while (cache.size() > most) { // expected-warning {{[ant-may-diverge]}}
    int oldest = order.back();
    cache.erase(oldest);
  }
}

void dropsOldest(std::unordered_map<int, int> &cache, std::list<int> &order, size_t most) {
  while (cache.size() > most) {
    cache.erase(order.back());
    order.pop_back();
  }
}

void alwaysChanged(std::set<int> &live, const vector<int> &uses) {
  bool changed = true;
  while (changed) { // expected-warning {{[ant-may-diverge]}}
    changed = false;
    for (int u : uses) {
      live.insert(u);
      changed = true;
    }
  }
}

void changedIfNew(std::set<int> &live, const vector<int> &uses) {
  bool changed = true;
  while (changed) {
    changed = false;
    for (int u : uses)
      changed |= live.insert(u).second;
  }
}

int followsParents(std::map<int, int> &parent, int x) {
  while (parent[x] != x)
    x = parent[x];
  return x;
}

void drawsUntilFull(std::set<int> &s, size_t n) {
  while (s.size() < n)
    s.insert(fresh());
}

void skipsUnknownName(string &s, const std::map<string, string> &vars) {
  size_t at;
  while ((at = s.find('$')) != string::npos) { // expected-warning {{[ant-may-diverge]}}
    auto it = vars.find(s.substr(at + 1, 1));
    if (it == vars.end())
      continue;
    s.replace(at, 2, it->second);
  }
}

// Nodes that come and go.

void putsJobBack(std::list<int> &jobs, int room) {
  while (!jobs.empty()) { // expected-warning {{[ant-may-diverge]}}
    int job = jobs.front();
    jobs.pop_front();
    if (job > room)
      jobs.push_back(job);
    else
      use(job);
  }
}

void turnsPinnedRound(std::list<int> &l, std::set<int> &pinned, size_t most) {
  while (l.size() > most) { // expected-warning {{[ant-may-diverge]}}
    if (pinned.count(l.back())) {
      l.push_front(l.back());
      l.pop_back();
    } else
      l.pop_back();
  }
}

void relaxesOnTie(const vector<vector<std::pair<int, int>>> &adj, vector<int> &dist) {
  std::priority_queue<std::pair<int, int>> pq;
  pq.push({0, 0});
  while (!pq.empty()) { // expected-warning {{[ant-may-diverge]}}
    auto [d, u] = pq.top();
    pq.pop();
    for (auto [v, w] : adj[u])
      if (dist[u] + w <= dist[v]) {
        dist[v] = dist[u] + w;
        pq.push({-dist[v], v});
      }
  }
}

// Hangs that move along a growing container.

void meetsQuoteAgain(string &s) {
  for (size_t i = 0; i < s.size(); i++) // expected-warning {{[ant-may-diverge]}}
    if (s[i] == '"')
      s.insert(i, "\\");
}

void stepsOverQuote(string &s) {
  for (size_t i = 0; i < s.size(); i++)
    if (s[i] == '"')
      s.insert(i++, "\\");
}

void meetsNewlineAgain(string &s) {
  size_t at = s.find('\n');
  while (at != string::npos) { // expected-warning {{[ant-may-diverge]}}
    s.replace(at, 1, "\r\n");
    at = s.find('\n', at + 1);
  }
}

void stepsOverNewline(string &s) {
  size_t at = s.find('\n');
  while (at != string::npos) {
    s.replace(at, 1, "\r\n");
    at = s.find('\n', at + 2);
  }
}

void meetsZeroAgain(vector<int> &v) {
  for (auto it = v.begin(); it != v.end(); ++it) // expected-warning {{[ant-may-diverge]}}
    if (*it == 0)
      it = v.insert(it, 1);
}

void growsToLimit(vector<int> &v) {
  for (size_t i = 0; i < v.size() && i < 100000; i++)
    v.push_back(v[i]);
}

// Texts.

void stripsEmptyPrefix(string s, const string &p) {
  while (s.compare(0, p.size(), p) == 0) // expected-warning {{[ant-may-diverge]}}
    s.erase(0, p.size());
}

void dropsResult(string &p) {
  while (p.ends_with('/')) // expected-warning {{[ant-may-diverge]}}
    p.substr(0, p.size() - 1);
}

void climbsToEmptyPath(string dir) {
  while (access(dir.c_str(), F_OK) != 0) // expected-warning {{[ant-may-diverge]}}
    dir = dir.find('/') == string::npos ? "" : dir.substr(0, dir.rfind('/'));
}

void waitsForFile(const string &lock) {
  while (access(lock.c_str(), F_OK) != 0)
    sleep(1);
}

// Streams.

void skipsRead(std::istream &in) {
  string line;
  std::getline(in, line);
  while (in.good()) { // expected-warning {{[ant-may-diverge]}}
    if (line.empty())
      continue;
    show(line);
    std::getline(in, line);
  }
}

void takesMarkBack(std::istream &in) {
  char c;
  while (in.get(c)) { // expected-warning {{[ant-may-diverge]}}
    if (c == '#')
      in.unget();
    else
      use(c);
  }
}

void readsUnopened(const string &path) {
  std::ifstream in(path, std::ios::binary);
  char buf[256];
  while (!in.eof()) { // expected-warning {{[ant-may-diverge]}}
    in.read(buf, sizeof buf);
    use(in.gcount());
  }
}

void readsLastBlock(std::istream &in, string &out) {
  char buf[64];
  while (in.read(buf, sizeof buf) || in.gcount() > 0)
    out.append(buf, in.gcount());
}

void clearsWithoutSkipping(std::istream &in) {
  string line;
  while (std::getline(in, line)) {
    std::istringstream fields(line);
    int x;
    while (fields.good()) { // expected-warning {{[ant-may-diverge]}}
      if (!(fields >> x))
        fields.clear();
    }
  }
}

void collectsAtEnd(std::istream &in, vector<string> &out) {
  string line;
  while (line != "END") { // expected-warning {{[ant-may-diverge]}}
    std::getline(in, line);
    out.push_back(line);
  }
}

void peeksForEnd(std::istream &in) {
  while (in.peek() != EOF) {
    string w;
    std::getline(in, w);
    show(w);
  }
}

// Recursions that make their arguments.

void splitsOne(vector<int> &v) { // expected-warning {{[ant-may-diverge]}}
  if (v.empty())
    return;
  vector<int> left(v.begin(), v.begin() + v.size() / 2), right(v.begin() + v.size() / 2, v.end());
  splitsOne(left);
  splitsOne(right);
  std::merge(left.begin(), left.end(), right.begin(), right.end(), v.begin());
}

vector<int> keepsPivot(const vector<int> &v) { // expected-warning {{[ant-may-diverge]}}
  if (v.size() < 2)
    return v;
  vector<int> lo, hi;
  for (int x : v)
    (x <= v[0] ? lo : hi).push_back(x);
  lo = keepsPivot(lo);
  hi = keepsPivot(hi);
  lo.insert(lo.end(), hi.begin(), hi.end());
  return lo;
}

void marksCopy(const vector<vector<int>> &adj, vector<bool> seen, int u) { // expected-warning {{[ant-may-diverge]}}
  for (int v : adj[u])
    if (!seen[v])
      marksCopy(adj, seen, v);
  seen[u] = true;
}
