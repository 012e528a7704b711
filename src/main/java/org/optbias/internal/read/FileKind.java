package org.optbias.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.table.TableWriter;

/** What a file is, judged by its first lines and not by its name. */
public enum FileKind {
  COLVAR,
  HILLS,
  OPES_KERNELS,
  GRID,
  PROJECTIONS,
  /** A table with named columns, in any of the {@link TableFormats} but PLUMED's. */
  FOREIGN,
  /** Rows of numbers that nothing names. */
  HEADERLESS,
  PLUMED_INPUT,
  LOG,
  MDP,
  /** A table that optbias wrote. */
  OUR_OUTPUT,
  EMPTY,
  OTHER;

  /** GROMACS logs have their banner and parameters before the first line from PLUMED. */
  private static final int LOG_LINES = 3000;

  private static final Pattern ACTION =
      Pattern.compile(
          "\\s*(\\S+:\\s+[A-Z][A-Z_0-9]+(\\s+(\\.\\.\\.|[A-Z_0-9]+=.*|[A-Z_]+\\s.*))"
              + "|\\S+:\\s+\\.\\.\\.|[A-Z][A-Z_0-9]+\\s+(\\.\\.\\.|NATURAL|[A-Z][A-Z_0-9]+=.*))\\s*");

  private static final Pattern MDP_LINE =
      Pattern.compile("(?i)\\s*(ref[-_]t|integrator|nsteps)\\s*=.*");

  /** The kind of a file. */
  public static FileKind of(Path file) {
    if (isBinary(file)) {
      return OTHER;
    }
    List<String> head = Lines.head(file, Lines.HEAD);
    if (head.stream().allMatch(String::isBlank)) {
      return EMPTY;
    }
    if (head.get(0).startsWith("#!/")) {
      return OTHER;
    }
    for (String line : head) {
      // Actions without a file of their own, such as COMMITTOR, write their tables into the log.
      if (line.startsWith("PLUMED: PLUMED is starting")) {
        return LOG;
      }
      List<String> fields = PlumedFormat.fields(List.of(line));
      if (!fields.isEmpty()) {
        return head.contains(TableWriter.SIGNATURE)
                && !isGrid(head)
                && !ServedHeader.matches(fields)
            ? OUR_OUTPUT
            : table(fields, head);
      }
    }
    if (head.stream()
            .anyMatch(
                line -> line.startsWith("PLUMED:") || line.contains(":-) GROMACS - gmx mdrun"))
        && head.stream().noneMatch(line -> line.startsWith("@"))) {
      return Lines.head(file, LOG_LINES).stream().anyMatch(line -> line.startsWith("PLUMED:"))
          ? LOG
          : OTHER;
    }
    return text(head);
  }

  private static FileKind text(List<String> head) {
    if (head.stream().anyMatch(line -> line.startsWith("[ "))) {
      return OTHER;
    }
    if (head.stream().anyMatch(line -> MDP_LINE.matcher(line).matches())) {
      return MDP;
    }
    if (head.stream().anyMatch(line -> ACTION.matcher(line.replaceFirst("#.*", "")).matches())) {
      return PLUMED_INPUT;
    }
    if (TableFormats.of(head).isPresent()) {
      return FOREIGN;
    }
    Dialect dialect = Dialect.detect(head);
    if (dialect == null || !dialect.fits(head)) {
      return OTHER;
    }
    return dialect.sample().size() > 1 && dialect.sample().stream().allMatch(Dialect::isNumber)
        ? HEADERLESS
        : OTHER;
  }

  private static FileKind table(List<String> fields, List<String> head) {
    if (isGrid(head)) {
      return GRID;
    }
    if (head.stream().anyMatch(line -> line.matches("#!\\s*SET\\s+action\\s+OPES.*"))) {
      return OPES_KERNELS;
    }
    if (fields.contains("height")
        && fields.stream().anyMatch(name -> name.startsWith("sigma_"))
        && !HillsColumns.cvs(fields).isEmpty()) {
      return HILLS;
    }
    List<String> rest = fields.subList(1, fields.size());
    if (!rest.isEmpty() && rest.get(0).matches("(.+)-\\1")) {
      return PROJECTIONS;
    }
    boolean derivatives =
        rest.contains("parameter") || rest.stream().anyMatch(name -> name.startsWith("DeltaF_"));
    return derivatives ? OTHER : COLVAR;
  }

  private static boolean isGrid(List<String> head) {
    return head.stream().anyMatch(line -> line.startsWith("#!") && line.contains(" nbins_"));
  }

  /** Whether the file starts with bytes that no text has, in any of the encodings that are read. */
  private static boolean isBinary(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(256);
      if (head.length > 1 && head[0] == 0x1f && head[1] == (byte) 0x8b) {
        return false;
      }
      for (int i = 1; i < head.length; i++) {
        if (head[i] == 0 && head[i - 1] == 0) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }
}
