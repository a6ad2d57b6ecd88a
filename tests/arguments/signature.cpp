#include "arguments/signature.hpp"

#include <stdexcept>

namespace arguments {
namespace {

// Removes from `word` what follows `mark`, and returns it.
std::string cut(std::string& word, char mark) {
  const std::size_t at = word.find(mark);
  if (at == std::string::npos) return "";
  std::string rest = word.substr(at + 1);
  word.resize(at);
  return rest;
}

Parameter parse(std::string word, Type type) {
  Parameter parameter{type};
  parameter.role = cut(word, ':');
  parameter.values = split(cut(word, '='), "|");
  parameter.extents = split(cut(word, '['), "*]");
  parameter.is_optional = word.back() == '?';
  cut(word, '?');
  parameter.name = word;
  return parameter;
}

}  // namespace

std::vector<std::string> split(const std::string& text, const char* separators) {
  std::vector<std::string> parts;
  for (std::size_t end = 0, begin = 0; (begin = text.find_first_not_of(separators, end)) != std::string::npos;) {
    end = text.find_first_of(separators, begin);
    parts.push_back(text.substr(begin, end - begin));
  }
  return parts;
}

Function::Function(const Entry& entry, const char* function_name, const char* words)
    : Entry(entry), name(function_name) {
  const std::vector<std::string> list = split(words, " ");
  if (list.size() != count) throw std::logic_error(name + " needs one word for each parameter");
  for (std::size_t i = 0; i < count; ++i) parameters.push_back(parse(list[i], types[i]));
}

}  // namespace arguments
