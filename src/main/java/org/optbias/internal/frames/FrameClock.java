package org.optbias.internal.frames;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Which frame of which trajectory file shows a time of one walker's rows. */
interface FrameClock {
  /**
   * The clock of a trajectory of which nothing is known: every time has a frame, with no number.
   */
  FrameClock UNKNOWN = (time, rounding) -> Optional.of(new Place(null, -1));

  /**
   * A frame.
   *
   * @param file its trajectory; null if that is not at hand
   * @param frame its number there, from 0; -1 if that is not known
   */
  record Place(@Nullable Path file, long frame) {}

  /** The frame at a time, which may be off by that much; empty if there is none. */
  Optional<Place> at(double time, double rounding);

  /** Frames at every multiple of an interval, from a time on. */
  static FrameClock every(double interval, double start) {
    long first = (long) Math.ceil(start / interval - 1e-6);
    return (time, rounding) -> {
      long multiple = Math.round(time / interval);
      return multiple >= first
              && Math.abs(time - multiple * interval) <= Math.min(rounding, 0.25 * interval)
          ? Optional.of(new Place(null, multiple - first))
          : Optional.empty();
    };
  }
}
