package org.optbias.internal.rate.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.grid.Units;
import org.optbias.internal.rate.BiasType;
import org.optbias.internal.rate.RescaledEnsemble;
import org.optbias.internal.rate.RescaledRun;
import org.optbias.internal.read.FileKind;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.RowParser;

/**
 * A table with one row for each run: its time and its acceleration, and maybe whether it is
 * censored and which ensemble it belongs to. The header of the times may give their unit.
 */
final class TimeTable {
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(?:t|(?:biased[ _])?times?|fpt)(?:["
              + " _]*[(\\[/]?\\s*([fpnum\\u00b5\\u03bc]?s)\\s*[)\\]]?)?");
  private static final Pattern ACCELERATION =
      Pattern.compile("(?i)acc|accel|accelerations?([ _]factor)?|alpha");
  private static final Pattern CENSORED = Pattern.compile("(?i)censored");
  private static final Pattern ARRIVED = Pattern.compile("(?i)arrived|transitioned|event");
  private static final Pattern ENSEMBLE = Pattern.compile("(?i)ensemble");

  /** No rescaled time is this long in any unit, and the squares of shorter ones are finite. */
  private static final double LONGEST = 1e100;

  private final Path file;
  private final Dialect dialect;
  private final List<String> names;

  private TimeTable(Path file, Dialect dialect, List<String> names) {
    this.file = file;
    this.dialect = dialect;
    this.names = names;
  }

  /** The table in a file; empty if the file is anything else. */
  static Optional<TimeTable> in(Path file, RateSettings settings) {
    List<String> columns = settings.columns();
    if (!Set.of(FileKind.FOREIGN, FileKind.HEADERLESS, FileKind.COLVAR, FileKind.OTHER)
        .contains(FileKind.of(file))) {
      return Optional.empty();
    }
    List<String> head = Lines.head(file, Lines.HEAD);
    Dialect dialect = Dialect.detect(head);
    List<String> fields = PlumedFormat.fields(head);
    return Optional.ofNullable(dialect)
        .map(
            found ->
                new TimeTable(
                    file,
                    found,
                    !columns.isEmpty() && fields.isEmpty()
                        ? columns
                        : fields.isEmpty() ? found.header() : fields))
        .filter(
            table ->
                table.column(TIME) >= 0
                    && (table.column(ACCELERATION) >= 0
                        || (settings.unbiased() && table.isPlain())));
  }

  /** Whether it has no CVs, as the times of runs without a bias. */
  private boolean isPlain() {
    return names.size()
        == 1 + Stream.of(CENSORED, ARRIVED, ENSEMBLE).filter(name -> column(name) >= 0).count();
  }

  private int column(Pattern name) {
    return IntStream.range(0, names.size())
        .filter(k -> name.matcher(names.get(k).strip()).matches())
        .findFirst()
        .orElse(-1);
  }

  Path file() {
    return file;
  }

  /** The unit that the header gives to the times. */
  Optional<String> timeUnit() {
    Matcher name = TIME.matcher(names.get(column(TIME)).strip());
    return Optional.ofNullable(name.matches() ? name.group(1) : null)
        .map(unit -> unit.toLowerCase(Locale.ROOT).replaceAll("[\u00b5\u03bc]", "u"));
  }

  /** The ensembles, with their times in these units. */
  List<RescaledEnsemble> read(Units units, Notes notes) {
    double scale = timeUnit().map(unit -> units.duration("1" + unit)).orElse(1.0);
    int timeColumn = column(TIME);
    int accelerationColumn = column(ACCELERATION);
    int censoredColumn = column(CENSORED);
    int arrivedColumn = column(ARRIVED);
    int ensembleColumn = column(ENSEMBLE);
    Map<String, List<RescaledRun>> groups = new LinkedHashMap<>();
    try (Lines lines = new Lines(file, notes, Progress.NONE)) {
      while (lines.next()) {
        String line = lines.text();
        if (lines.number() <= dialect.firstRow()
            || Dialect.isComment(line)
            || Dialect.isEmpty(line)) {
          continue;
        }
        List<String> cells = dialect.cells(line);
        if (cells.size() < names.size()) {
          throw new InputException(
              lines.place()
                  + ": has "
                  + Words.count(cells.size(), "cell")
                  + " for the columns "
                  + Words.list(names)
                  + "; mend or remove that row");
        }
        double time = scale * positive(cells.get(timeColumn), "time", lines);
        double acceleration =
            accelerationColumn < 0
                ? 1
                : positive(cells.get(accelerationColumn), "acceleration", lines);
        if (time * acceleration > LONGEST) {
          throw new InputException(
              lines.place()
                  + ": the rescaled time is too large to be real; mend or remove that row");
        }
        boolean censored =
            censoredColumn >= 0
                ? flag(cells.get(censoredColumn), lines)
                : arrivedColumn >= 0 && !flag(cells.get(arrivedColumn), lines);
        groups
            .computeIfAbsent(
                ensembleColumn < 0 ? file.toString() : cells.get(ensembleColumn),
                key -> new ArrayList<>())
            .add(new RescaledRun(lines.place(), time, time * acceleration, censored));
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
    if (censoredColumn < 0 && arrivedColumn < 0) {
      notes.remark(
          "Every row of a table counts as an arrival. Mark runs that ended early with a 1 in a"
              + " column called censored.");
    }
    return groups.entrySet().stream()
        .map(
            group ->
                new RescaledEnsemble(
                    group.getKey(),
                    accelerationColumn < 0 ? BiasType.NONE : BiasType.TABLE,
                    group.getValue(),
                    Double.NaN))
        .toList();
  }

  private static double positive(String cell, String what, Lines lines) {
    double value = RowParser.positive(cell);
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(
          lines.place()
              + ": the "
              + what
              + " is "
              + Words.quote(cell)
              + ", and must be a positive number; mend or remove that row");
    }
    return value;
  }

  private static boolean flag(String cell, Lines lines) {
    if (!cell.matches("(?i)[01](\\.0*)?|true|false|yes|no")) {
      throw new InputException(
          lines.place() + ": " + Words.quote(cell) + " must be 0 or 1; mend or remove that row");
    }
    return cell.matches("(?i)1.*|true|yes");
  }
}
