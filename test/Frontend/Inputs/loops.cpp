#include <string>
#include <vector>

namespace {
struct Padded {
  char tag;
  long count;
};
inline void unused(Padded p) {
  while (p.count) {
  }
}
} // namespace

template <typename Index> int total(const std::vector<int> &values) {
  int sum = 0;
  for (Index i = 0; i < values.size(); i++)
    sum += values[i];
  return sum;
}

int totals(const std::vector<int> &values) {
  return total<unsigned short>(values) + total<unsigned long>(values);
}

struct Reader {
  std::string text;
  unsigned at = 0;
  void skip(unsigned end, unsigned width);
};

void Reader::skip(unsigned end, unsigned width) {
  while (at < end)
    at += width;
}

int blanks(const std::string &text) {
  auto isBlank = [](char c) { return c == ' '; };
  int count = 0;
  for (char c : text)
    count += isBlank(c);
  return count;
}
