// Words and numbers in text.
#ifndef OPTBIAS_TEXT_H
#define OPTBIAS_TEXT_H

#include <cmath>
#include <fstream>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace optbias {

inline std::vector<std::string> words(const std::string& text) {
  const char* blanks = " \t\r\n";
  std::vector<std::string> found;
  for (std::size_t start = text.find_first_not_of(blanks); start != std::string::npos;) {
    const std::size_t end = text.find_first_of(blanks, start);
    found.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(blanks, end);
  }
  return found;
}

// Reads a finite number, whatever locale the engine has set.
inline bool parseNumber(const std::string& text, double& value) {
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  return in >> value && in.eof() && std::isfinite(value);
}

// The contents of a file; empty if it cannot be read.
inline std::string contents(const std::string& path) {
  std::ifstream in(path.c_str(), std::ios::binary);
  std::ostringstream text;
  if (in) text << in.rdbuf();
  return text.str();
}

}  // namespace optbias

#endif
