package org.optbias.internal.frames;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.gromacs.TrajectoryHeaders;
import org.optbias.internal.grid.Units;
import org.optbias.internal.read.Descriptions;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * Finds each walker's frames: in the trajectory that the user gave or that lies beside its rows, or
 * else from the interval that the user, GROMACS's log or the .mdp file gives.
 */
final class FrameClocks {
  /**
   * A trajectory that ends further from the rows' end, as a share of their span, is another run's.
   */
  private static final double SAME_RUN = 0.1;

  private static final Pattern PART = Pattern.compile("\\.part\\d+(?=\\.\\w+$)");

  private final FrameSettings settings;
  private final Units units;
  private final List<Rows> walkers;
  private final Descriptions descriptions;
  private final Notes notes;

  FrameClocks(
      RunSettings run, FrameSettings settings, List<Rows> walkers, Units units, Notes notes) {
    this.settings = settings;
    this.walkers = walkers;
    this.units = units;
    this.notes = notes;
    // Reading the run has said all there is to say about its files.
    descriptions =
        new Descriptions(
            new RunFiles(run.paths(), run.hints(), new Notes()),
            walkers.stream().map(Rows::file).distinct().toList(),
            new Notes());
    int given = settings.trajectories().size();
    if (given > 0 && walkers.size() > 1 && given != walkers.size()) {
      throw new InputException(
          Setting.TRAJECTORY
              + " needs one file for each of the "
              + walkers.size()
              + " walkers, in the order of "
              + Words.list(walkers.stream().map(Rows::file).toList()));
    }
  }

  /** The clock of one walker. */
  FrameClock of(int walker) {
    Rows rows = walkers.get(walker);
    if (rows.startsAgain()) {
      notes.warn(
          rows.file()
              + ": its time starts again, so frames come only from the last of its runs, and are"
              + " numbered in that run's own trajectory.");
    }
    if (!settings.trajectories().isEmpty()) {
      return given(
          rows,
          walkers.size() > 1
              ? List.of(settings.trajectories().get(walker))
              : settings.trajectories());
    }
    if (settings.interval() != null && !rows.timed()) {
      throw new InputException(
          rows.file()
              + ": has no times, so "
              + Setting.FRAME_INTERVAL
              + " needs "
              + Setting.TIMESTEP);
    }
    List<Mdp> parameters = parameters(rows);
    Optional<FrameClock> stored = settings.interval() == null ? beside(rows) : Optional.empty();
    return stored.or(() -> byInterval(rows, parameters)).orElse(FrameClock.UNKNOWN);
  }

  private FrameClock given(Rows rows, List<Path> files) {
    StoredFrames frames =
        new StoredFrames(
            files.size() > 1 ? files : withParts(files.get(0)), rows, units.inPicoseconds());
    double gap = frames.gap(rows);
    if (Double.isInfinite(gap) || (gap > SAME_RUN && rows.startsAgain())) {
      throw new InputException(
          frames.file()
              + ": its frames are not those of "
              + rows.file()
              + "; give the trajectory of "
              + (rows.timed() ? "its last run" : "exactly its rows, or add " + Setting.TIMESTEP));
    }
    if (gap > SAME_RUN) {
      notes.warn(
          frames.file()
              + " and "
              + rows.file()
              + " end at different times. Check that they are of one run.");
    }
    return frames;
  }

  /** A trajectory with the parts that {@code mdrun -noappend} wrote beside it, in order. */
  private static List<Path> withParts(Path file) {
    return trajectoriesBeside(file).stream()
        .filter(other -> whole(other).equals(whole(file)))
        .sorted(
            Comparator.comparing((Path part) -> PART.matcher(part.toString()).find())
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /** A file's name without the number of its part. */
  private static String whole(Path file) {
    return PART.matcher(String.valueOf(file.getFileName())).replaceFirst("");
  }

  private static String stem(Path file) {
    return whole(file).replaceFirst("\\.\\w+$", "");
  }

  private static List<Path> trajectoriesBeside(Path file) {
    try (Stream<Path> entries = Files.list(Folders.of(file))) {
      return entries
          .filter(entry -> TrajectoryHeaders.isNamedSo(entry) && Files.isRegularFile(entry))
          .map(entry -> file.resolveSibling(String.valueOf(entry.getFileName())))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw Lines.unreadable(Folders.of(file), e);
    }
  }

  /** The one trajectory in the rows' folder that is of their run, if they are alone there. */
  private Optional<FrameClock> beside(Rows rows) {
    Path folder = Folders.of(rows.file());
    if (!Files.isRegularFile(rows.file())
        || walkers.stream().filter(other -> Folders.of(other.file()).equals(folder)).count() > 1) {
      return Optional.empty();
    }
    List<StoredFrames> fitting = new ArrayList<>();
    for (List<Path> parts :
        trajectoriesBeside(rows.file()).stream().map(FrameClocks::withParts).distinct().toList()) {
      try {
        Optional.of(new StoredFrames(parts, rows, units.inPicoseconds()))
            .filter(frames -> frames.gap(rows) <= SAME_RUN)
            .ifPresent(fitting::add);
      } catch (InputException e) {
        notes.warn(e.getMessage() + ". It is left out.");
      }
    }
    List<String> logged =
        descriptions.mdrunParameters(rows.file()).stream().map(log -> stem(log.file())).toList();
    if (fitting.stream().anyMatch(frames -> logged.contains(stem(frames.file())))) {
      fitting.removeIf(frames -> !logged.contains(stem(frames.file())));
    }
    // Of md.xtc, md.trr and md_centred.xtc, or traj.trr and traj_comp.xtc, any would do.
    String shortest =
        fitting.stream()
            .map(frames -> stem(frames.file()))
            .min(Comparator.comparingInt(String::length))
            .orElse("");
    if (!fitting.stream()
        .allMatch(
            frames -> stem(frames.file()).matches(Pattern.quote(shortest) + "([-_.]\\D.*)?"))) {
      notes.warn(
          "Any of "
              + Words.list(fitting.stream().map(StoredFrames::file).toList())
              + " could be the trajectory of "
              + rows.file()
              + ", so none is used. Choose with "
              + Setting.TRAJECTORY
              + ".");
      return Optional.empty();
    }
    return fitting.stream()
        .min(
            Comparator.comparing(
                    (StoredFrames frames) -> !frames.file().toString().endsWith(".xtc"))
                .thenComparingInt(frames -> stem(frames.file()).length()))
        .map(FrameClock.class::cast);
  }

  /** The parameters in GROMACS's logs, or else in those .mdp files whose runs are long enough. */
  private List<Mdp> parameters(Rows rows) {
    List<Mdp> logged = descriptions.mdrunParameters(rows.file());
    List<Mdp> all =
        descriptions.mdps(rows.file()).stream().filter(mdp -> mdp.timestep() > 0).toList();
    List<Mdp> enough =
        all.stream()
            .filter(
                mdp ->
                    !(mdp.positive("nsteps") * mdp.timestep()
                        < (1 - SAME_RUN) * (rows.end() - rows.start()) * units.inPicoseconds()))
            .toList();
    return !logged.isEmpty() ? logged : enough.isEmpty() ? all : enough;
  }

  private Optional<FrameClock> byInterval(Rows rows, List<Mdp> parameters) {
    double[] intervals =
        parameters.stream()
            .mapToDouble(mdp -> mdp.frameInterval() / units.inPicoseconds())
            .distinct()
            .toArray();
    double interval =
        units.span(
            Setting.FRAME_INTERVAL.toString(),
            settings.interval(),
            intervals.length == 1 && rows.timed() && !units.natural() ? intervals[0] : Double.NaN);
    if (!(interval > 0)) {
      notes.remark(
          "The frames have times but no numbers, since "
              + (intervals.length > 1
                  ? Words.list(parameters.stream().map(Mdp::file).toList())
                      + " differ in how often they save one"
                  : "no file tells of a trajectory")
              + ". For an index, add "
              + Setting.TRAJECTORY
              + " or "
              + Setting.FRAME_INTERVAL
              + ".");
      return Optional.empty();
    }
    double start =
        parameters.stream()
            .mapToDouble(mdp -> mdp.positive("init-step") * mdp.timestep() / units.inPicoseconds())
            .map(time -> time > 0 ? time : 0)
            .min()
            .orElse(0);
    String basis =
        "Frames are numbered for a trajectory that has one every "
            + units.describeTime(interval)
            + " from "
            + (start > 0 ? units.describeTime(start) : "time 0")
            + " on"
            + (settings.interval() == null
                ? ", as "
                    + Words.list(List.of(String.valueOf(parameters.get(0).file().getFileName())))
                    + " says"
                : "")
            + ", with any parts joined by gmx trjcat.";
    if (rows.start() - start > 1.5 * rows.spacing()) {
      notes.warn(
          basis
              + " But "
              + rows.file()
              + " starts at "
              + units.describeTime(rows.start())
              + "; if the trajectory does too, give it with "
              + Setting.TRAJECTORY
              + ".");
    } else {
      notes.remark(basis);
    }
    return Optional.of(FrameClock.every(interval, start));
  }
}
