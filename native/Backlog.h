// The samples that the server has not yet acknowledged.
#ifndef OPTBIAS_BACKLOG_H
#define OPTBIAS_BACKLOG_H

#include <algorithm>
#include <deque>

#include "Table.h"
#include "Wire.h"

namespace optbias {

struct Sample {
  // BROKEN: it does not continue the sample before. ARRIVED: it ends a passage.
  enum Flag { BROKEN = 1, ARRIVED = 2 };

  std::int64_t step;
  std::uint32_t plan;
  std::uint8_t phase;
  std::uint8_t flags;
  double bias;
  double point[MOST_CVS];

  void write(Writer& out, std::size_t cvs) const {
    out.i64(step).u32(plan).u8(phase).u8(flags).f64(bias);
    for (std::size_t d = 0; d < cvs; d++) out.f64(point[d]);
  }

  static Sample read(Reader& in, std::size_t cvs) {
    Sample sample = Sample();
    sample.step = in.i64();
    sample.plan = in.u32();
    sample.phase = static_cast<std::uint8_t>(in.u8());
    sample.flags = static_cast<std::uint8_t>(in.u8());
    sample.bias = in.f64();
    for (std::size_t d = 0; d < cvs; d++) sample.point[d] = in.f64();
    return sample;
  }
};

// A bounded queue in which steps only rise. It is not thread-safe.
struct Backlog {
  std::deque<Sample> samples;
  // The highest step that was queued, dropped or acknowledged.
  std::int64_t lastStep = -1;
  std::int64_t dropped = 0;
  // Whether the next sample follows a gap.
  bool broken = true;

  // Steps that a restart repeats are passed over, and a full queue drops the newest sample.
  void add(Sample sample, std::size_t capacity) {
    if (sample.step <= lastStep || samples.size() >= capacity) {
      dropped += sample.step > lastStep;
      broken = true;
    } else {
      if (broken) sample.flags |= Sample::BROKEN;
      samples.push_back(sample);
      broken = false;
    }
    lastStep = std::max(lastStep, sample.step);
  }

  void acknowledge(std::int64_t step) {
    while (!samples.empty() && samples.front().step <= step) samples.pop_front();
    lastStep = std::max(lastStep, step);
  }

  // The first sample after a step.
  std::deque<Sample>::iterator after(std::int64_t step) {
    return std::partition_point(samples.begin(), samples.end(),
                                [step](const Sample& sample) { return sample.step <= step; });
  }
};

}  // namespace optbias

#endif
