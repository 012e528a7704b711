package org.optbias.internal.frames;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.TrajectoryHeaders;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Setting;

/**
 * What the user says about frames.
 *
 * @param count how many to pick for each basin and for the transition state
 * @param interval the time between the trajectory's frames; null to find it
 * @param trajectories one for each walker, or the parts of a single one; empty to find them
 */
public record FrameSettings(int count, @Nullable String interval, List<Path> trajectories) {
  /** Ten frames, of whatever trajectory the run's files tell of. */
  public static final FrameSettings DEFAULT = new FrameSettings(10, null, List.of());

  /** Refuses settings that cannot be used, before any work is done. */
  public void check() {
    Limits.counted("frames", count, Limits.FRAMES);
    Units.DEFAULT.span(Setting.FRAME_INTERVAL.toString(), interval, Double.NaN);
    if (interval != null && !trajectories.isEmpty()) {
      throw new InputException(
          "give " + Setting.TRAJECTORY + " or " + Setting.FRAME_INTERVAL + ", not both");
    }
    for (Path file : trajectories) {
      if (!Files.isRegularFile(file)) {
        throw new InputException(file + ": no such file; check the path");
      }
      if (!TrajectoryHeaders.isNamedSo(file)) {
        throw new InputException(
            file
                + ": only .xtc and .trr files are read; for another format, give "
                + Setting.FRAME_INTERVAL);
      }
    }
  }
}
