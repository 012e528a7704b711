// The bias that one simulation feels, and its turns between the target and the start.
#ifndef OPTBIAS_WALKER_H
#define OPTBIAS_WALKER_H

#include "Backlog.h"
#include "Plan.h"

namespace optbias {

// It knows nothing of the network, so every MPI rank runs one and all turn on the same step.
class Walker {
 public:
  explicit Walker(std::size_t cvs) : cvs_(cvs) {}

  Phase phase() const { return phase_; }
  const SharedPlan& plan() const { return plan_; }

  // The bias at a point. It changes no history, so it may be asked for trial points.
  double evaluate(const double* point, double* gradient) const {
    if (plan_) return plan_->evaluate(phase_, point, gradient);
    std::fill(gradient, gradient + cvs_, 0.0);
    return 0;
  }

  // Takes a plan from the next step on. Driving starts by going back to the start.
  void adopt(SharedPlan plan) {
    if (plan_ && plan_->id() == plan->id()) return;
    plan_ = std::move(plan);
    phase_ = plan_->drives() ? BACK : EXPLORING;
    rested_ = HUGE_VAL;
  }

  // Goes on from a checkpoint.
  void resume(SharedPlan plan, Phase phase) {
    plan_ = std::move(plan);
    phase_ = phase;
  }

  // Whether a real step ends the current passage. One back ends in the start only after a rest.
  bool arrives(const double* point, double time) {
    if (phase_ != BACK) return phase_ == TOWARD && plan_->inTarget(point);
    if (!plan_->inStart(point)) return false;
    rested_ = std::min(rested_, time + plan_->rest());
    return time >= rested_;
  }

  void turn() {
    phase_ = phase_ == TOWARD ? BACK : TOWARD;
    rested_ = HUGE_VAL;
  }

  // The record of a step that was taken under the current plan and phase.
  Sample sample(std::int64_t step, const double* point, double bias, unsigned flags) const {
    Sample sample = {step, plan_ ? plan_->id() : 0, static_cast<std::uint8_t>(phase_),
                     static_cast<std::uint8_t>(flags), bias, {}};
    std::copy(point, point + cvs_, sample.point);
    return sample;
  }

 private:
  std::size_t cvs_;
  SharedPlan plan_;
  Phase phase_ = WAITING;
  // The time at which the current rest ends.
  double rested_ = HUGE_VAL;
};

}  // namespace optbias

#endif
