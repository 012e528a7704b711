// One version of what the server wants its walkers to feel.
#ifndef OPTBIAS_PLAN_H
#define OPTBIAS_PLAN_H

#include <memory>

#include "Condition.h"
#include "Table.h"
#include "Wire.h"

namespace optbias {

// The values of the action's phase component.
enum Phase { WAITING = 0, EXPLORING = 1, TOWARD = 2, BACK = 3, OFFLINE = 4 };

// One table for exploring, or two for driving: toward the target and back to the start.
class Plan {
 public:
  // Decodes a PLAN message, and throws if it is malformed.
  Plan(std::string message, std::size_t cvs) : message_(std::move(message)) {
    Reader in(message_);
    in.u8();
    id_ = in.u32();
    kt_ = in.f64();
    rest_ = in.f64();
    if (in.u8() != cvs || !(kt_ > 0 && std::isfinite(kt_))) {
      throw std::runtime_error("a bias is for another system");
    }
    std::vector<Axis> grid(cvs);
    for (Axis& axis : grid) {
      axis.periodic = in.u8() != 0;
      axis.min = in.f64();
      axis.max = in.f64();
      axis.nodes = static_cast<int>(in.u32());
    }
    const unsigned count = in.u8();
    if (count < 1 || count > 2) throw std::runtime_error("a bias is malformed");
    in.require(8 * countNodes(grid));
    std::vector<double> values(countNodes(grid));
    for (unsigned k = 0; k < count; k++) {
      in.text();  // The region as the user wrote it.
      regions_.emplace_back(in.text(), cvs);
      for (double& value : values) value = in.f64();
      tables_.emplace_back(grid, values);
    }
  }

  std::uint32_t id() const { return id_; }
  const std::string& message() const { return message_; }
  bool drives() const { return tables_.size() == 2; }
  // How long a walker stays under the return bias after it has first reached the start.
  double rest() const { return rest_; }
  bool inTarget(const double* point) const { return inside(0, point); }
  bool inStart(const double* point) const { return inside(1, point); }

  // The bias in a phase, with the walls that hold a bounded CV in its range.
  double evaluate(Phase phase, const double* point, double* gradient) const {
    const Table& table = tables_[phase == BACK ? 1 : 0];
    double energy = table.evaluate(point, gradient);
    for (std::size_t d = 0; d < table.axes().size(); d++) {
      const Axis& axis = table.axes()[d];
      if (!axis.periodic && (point[d] < axis.min || point[d] > axis.max)) {
        // Harmonic up to 25 kT at a tenth of the range, and linear from there so that no force
        // can break the integrator.
        const double width = 0.1 * (axis.max - axis.min);
        const double excess = (point[d] - (point[d] < axis.min ? axis.min : axis.max)) / width;
        const double held = std::max(-1.0, std::min(1.0, excess));
        energy += 25 * kt_ * held * (2 * excess - held);
        gradient[d] += 50 * kt_ * held / width;
      }
    }
    return energy;
  }

 private:
  std::string message_;
  std::uint32_t id_;
  double kt_;
  double rest_;
  std::vector<Table> tables_;
  std::vector<Condition> regions_;

  bool inside(int region, const double* point) const {
    const std::vector<Axis>& axes = tables_[0].axes();
    double wrapped[MOST_CVS];
    for (std::size_t d = 0; d < axes.size(); d++) wrapped[d] = axes[d].wrap(point[d]);
    return regions_[region].holds(wrapped);
  }
};

typedef std::shared_ptr<const Plan> SharedPlan;

}  // namespace optbias

#endif
