#include "tally.hpp"

#include <algorithm>
#include <sstream>

void Tally::add_text(const std::string& text) {
  std::istringstream words(text);
  for (std::string word; words >> word;) counts[word]++;
}

int Tally::count(const std::string& word) const {
  auto found = counts.find(word);
  return found == counts.end() ? 0 : found->second;
}

std::vector<std::string> Tally::most_common(size_t limit) const {
  std::vector<std::string> words;
  for (const auto& entry : counts) words.push_back(entry.first);
  std::stable_sort(words.begin(), words.end(), [this](const auto& left, const auto& right) { return count(left) > count(right); });
  words.resize(std::min(limit, words.size()));
  return words;
}
