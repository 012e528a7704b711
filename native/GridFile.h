// Reads a grid in the format of PLUMED's EXTERNAL.
#ifndef OPTBIAS_GRID_FILE_H
#define OPTBIAS_GRID_FILE_H

#include <functional>
#include <map>
#include <string>

#include "Cv.h"
#include "Table.h"
#include "Text.h"

namespace optbias {

// Takes a file line by line. Unlike EXTERNAL, it refuses missing, repeated and misplaced rows.
class GridFile {
 public:
  // Converts the ends of an axis, which may be expressions such as 2*pi; false if it cannot.
  typedef std::function<bool(const std::string&, double&)> Converter;

  GridFile(std::string name, std::vector<Cv> cvs, Converter converter)
      : name_(std::move(name)), cvs_(std::move(cvs)), converter_(std::move(converter)) {}

  void add(const std::string& line) {
    line_++;
    if (line.compare(0, 2, "#!") == 0) {
      header(words(line));
      return;
    }
    const std::vector<std::string> row = words(line.substr(0, line.find('#')));
    if (row.empty()) return;
    if (axes_.empty()) prepare();
    if (row.size() != fields_.size()) {
      fail("has " + std::to_string(row.size()) + " columns where FIELDS names " +
           std::to_string(fields_.size()) + "; write the grid again");
    }
    const std::size_t node = nodeOf(row);
    if (seen_[node]) fail("repeats a node; give a file with one grid");
    seen_[node] = true;
    values_[node] = number(row[valueColumn_]);
    for (std::size_t d = 0; d < cvs_.size(); d++) gradients_[d][node] = number(row[slopeColumns_[d]]);
  }

  Table table() const {
    const std::size_t rows = std::count(seen_.begin(), seen_.end(), true);
    if (rows == 0 || rows < seen_.size()) {
      throw std::runtime_error(name_ + ": has " + std::to_string(rows) +
                               " rows, too few for its grid; write it again");
    }
    return Table(axes_, values_, gradients_);
  }

 private:
  std::string name_;
  std::vector<Cv> cvs_;
  Converter converter_;
  long line_ = 0;
  std::vector<std::string> fields_;
  std::map<std::string, std::string> constants_;
  std::vector<Axis> axes_;
  std::vector<std::size_t> cvColumns_;
  std::vector<std::size_t> slopeColumns_;
  std::size_t valueColumn_ = 0;
  std::vector<bool> seen_;
  std::vector<double> values_;
  std::vector<std::vector<double>> gradients_;

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error(name_ + ", line " + std::to_string(line_) + ": " + cause);
  }

  void header(const std::vector<std::string>& tokens) {
    if (!axes_.empty()) fail("starts a second header; give a file with one grid");
    if (tokens.size() > 2 && tokens[1] == "FIELDS") fields_.assign(tokens.begin() + 2, tokens.end());
    if (tokens.size() == 4 && tokens[1] == "SET") constants_.emplace(tokens[2], tokens[3]);
  }

  double number(const std::string& text) const {
    double value = 0;
    if (!parseNumber(text, value)) fail("'" + text + "' is not a finite number; write the grid again");
    return value;
  }

  std::size_t column(const std::string& name) const {
    const auto found = std::find(fields_.begin(), fields_.end(), name);
    if (found == fields_.end()) fail("FIELDS has no column " + name + "; check ARG against the file");
    return found - fields_.begin();
  }

  const std::string& constant(const std::string& key) const {
    const auto found = constants_.find(key);
    if (found == constants_.end()) fail("the header does not set " + key + "; give a PLUMED grid");
    return found->second;
  }

  double end(const std::string& key) const {
    double value = 0;
    if (!converter_(constant(key), value)) fail(key + " is not a number; correct the header");
    return value;
  }

  Axis axisOf(const Cv& cv) const {
    const double nodes = number(constant("nbins_" + cv.name));
    if (nodes < 2 || nodes > MOST_NODES) fail("nbins_" + cv.name + " is out of range; correct it");
    const Axis axis = {end("min_" + cv.name), end("max_" + cv.name), static_cast<int>(nodes),
                       constant("periodic_" + cv.name) == "true"};
    const double gap = std::abs(axis.min - cv.min) + std::abs(axis.max - cv.max);
    if (axis.periodic != cv.periodic || (cv.periodic && gap > 1e-5 * (cv.max - cv.min))) {
      fail("the grid and the CV " + cv.name + " differ in their period; use this system's grid");
    }
    return axis;
  }

  void prepare() {
    for (const Cv& cv : cvs_) {
      cvColumns_.push_back(column(cv.name));
      slopeColumns_.push_back(column("der_" + cv.name));
      axes_.push_back(axisOf(cv));
    }
    valueColumn_ = cvs_.size();
    const std::string& value = fields_[valueColumn_];
    if (fields_.size() != 2 * cvs_.size() + 1 || value.size() < 5 ||
        value.compare(value.size() - 5, 5, ".bias") != 0) {
      fail("FIELDS must be the CVs of ARG, <label>.bias and a der_ for each CV; give a bias.grid");
    }
    try {
      seen_.resize(countNodes(axes_));
    } catch (const std::runtime_error& fault) {
      fail(fault.what());
    }
    values_.resize(seen_.size());
    gradients_.assign(cvs_.size(), values_);
  }

  std::size_t nodeOf(const std::vector<std::string>& row) const {
    std::size_t node = 0;
    for (std::size_t d = axes_.size(); d-- > 0;) {
      const double position = (number(row[cvColumns_[d]]) - axes_[d].min) / axes_[d].spacing();
      const double index = std::floor(position + 0.5);
      if (index < 0 || index >= axes_[d].nodes || std::abs(position - index) > 0.25) {
        fail(cvs_[d].name + " is not on a node of the header's grid; check min_, max_ and nbins_");
      }
      node = node * axes_[d].nodes + static_cast<std::size_t>(index);
    }
    return node;
  }
};

}  // namespace optbias

#endif
