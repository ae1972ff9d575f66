#pragma once

#include <map>
#include <string>
#include <vector>

// An ordinary C++ class, which knows nothing of SPVM.
class Tally {
 public:
  static inline int alive = 0;

  Tally() { alive++; }
  ~Tally() { alive--; }

  void add_text(const std::string& text);
  int count(const std::string& word) const;
  std::vector<std::string> most_common(size_t limit) const;

 private:
  std::map<std::string, int> counts;
};
