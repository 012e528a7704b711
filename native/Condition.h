// A region of CV space, from the postfix form in which the server sends it.
#ifndef OPTBIAS_CONDITION_H
#define OPTBIAS_CONDITION_H

#include <cmath>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "Text.h"

namespace optbias {

class Condition {
 public:
  // Throws unless the words make one value of that many CVs.
  Condition(const std::string& postfix, std::size_t cvs) {
    int depth = 0;
    for (const std::string& word : words(postfix)) {
      steps_.push_back(compile(word, cvs));
      const Step& step = steps_.back();
      const int taken = step.kind == WITHIN ? 4 : step.kind == BINARY ? 2 : step.kind == UNARY ? 1 : 0;
      if (depth < taken || depth >= DEEPEST) throw std::runtime_error("a region is malformed");
      depth += 1 - taken;
    }
    if (depth != 1) throw std::runtime_error("a region is malformed");
  }

  // Whether it holds at a point whose periodic entries are wrapped.
  bool holds(const double* point) const {
    double stack[DEEPEST + 1];
    double* top = stack;
    *top = 0;
    for (const Step& step : steps_) {
      switch (step.kind) {
        case NUMBER: *++top = step.number; break;
        case CV: *++top = point[step.cv]; break;
        case UNARY: *top = step.function(*top, 0); break;
        case BINARY: top--; *top = step.function(top[0], top[1]); break;
        case WITHIN: top -= 3; *top = within(top[0], top[1], top[2], top[3]); break;
      }
    }
    return *top != 0;
  }

 private:
  static const int DEEPEST = 512;
  enum Kind { NUMBER, CV, UNARY, BINARY, WITHIN };
  typedef double (*Function)(double, double);

  struct Step {
    Kind kind;
    double number;
    int cv;
    Function function;
  };

  std::vector<Step> steps_;

  static double within(double value, double low, double high, double period) {
    double width = high - low;
    if (width < 0) width -= period * std::floor(width / period);
    return value - low - period * std::floor((value - low) / period) <= width;
  }

#define OPTBIAS_UNARY(word, formula) \
  { word, {UNARY, 0, 0, [](double x, double) -> double { return formula; }} }
#define OPTBIAS_BINARY(word, formula) \
  { word, {BINARY, 0, 0, [](double x, double y) -> double { return formula; }} }

  static Step compile(const std::string& word, std::size_t cvs) {
    static const std::map<std::string, Step> operators = {
        OPTBIAS_UNARY("neg", -x),
        OPTBIAS_UNARY("not", 1 - x),
        OPTBIAS_UNARY("abs", std::abs(x)),
        OPTBIAS_UNARY("sqrt", std::sqrt(x)),
        OPTBIAS_UNARY("exp", std::exp(x)),
        OPTBIAS_UNARY("log", std::log(x)),
        OPTBIAS_UNARY("ln", std::log(x)),
        OPTBIAS_UNARY("log10", std::log10(x)),
        OPTBIAS_UNARY("sin", std::sin(x)),
        OPTBIAS_UNARY("cos", std::cos(x)),
        OPTBIAS_UNARY("tan", std::tan(x)),
        OPTBIAS_UNARY("sec", 1 / std::cos(x)),
        OPTBIAS_UNARY("asin", std::asin(x)),
        OPTBIAS_UNARY("acos", std::acos(x)),
        OPTBIAS_UNARY("atan", std::atan(x)),
        OPTBIAS_UNARY("sinh", std::sinh(x)),
        OPTBIAS_UNARY("cosh", std::cosh(x)),
        OPTBIAS_UNARY("tanh", std::tanh(x)),
        OPTBIAS_UNARY("floor", std::floor(x)),
        OPTBIAS_UNARY("ceil", std::ceil(x)),
        OPTBIAS_UNARY("sign", x > 0 ? 1 : x < 0 ? -1 : x),
        OPTBIAS_UNARY("step", x >= 0),
        OPTBIAS_BINARY("+", x + y),
        OPTBIAS_BINARY("-", x - y),
        OPTBIAS_BINARY("*", x * y),
        OPTBIAS_BINARY("/", x / y),
        OPTBIAS_BINARY("^", y == 2 ? x * x : std::pow(x, y)),
        OPTBIAS_BINARY("pow", y == 2 ? x * x : std::pow(x, y)),
        OPTBIAS_BINARY("<", x < y),
        OPTBIAS_BINARY("<=", x <= y),
        OPTBIAS_BINARY(">", x > y),
        OPTBIAS_BINARY(">=", x >= y),
        OPTBIAS_BINARY("==", x == y),
        OPTBIAS_BINARY("!=", x != y),
        OPTBIAS_BINARY("and", x != 0 && y != 0),
        OPTBIAS_BINARY("or", x != 0 || y != 0),
        OPTBIAS_BINARY("atan2", std::atan2(x, y)),
        OPTBIAS_BINARY("hypot", std::hypot(x, y)),
        OPTBIAS_BINARY("min", x < y || std::isnan(x) ? x : y),
        OPTBIAS_BINARY("max", x > y || std::isnan(x) ? x : y),
        OPTBIAS_BINARY("mod", x - y * std::floor(x / y)),
        {"within", {WITHIN, 0, 0, nullptr}}};
    const auto found = operators.find(word);
    if (found != operators.end()) return found->second;
    for (std::size_t d = 0; d < cvs; d++) {
      if (word == "$" + std::to_string(d)) return {CV, 0, static_cast<int>(d), nullptr};
    }
    double number = HUGE_VAL;
    if (word != "Infinity" && !parseNumber(word, number)) {
      throw std::runtime_error("a region has the unknown word " + word + "; build the plug-in again");
    }
    return {NUMBER, number, 0, nullptr};
  }

#undef OPTBIAS_UNARY
#undef OPTBIAS_BINARY
};

}  // namespace optbias

#endif
