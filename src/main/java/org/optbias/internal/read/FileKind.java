package org.optbias.internal.read;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.ColvarsConfig;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.format.gromacs.MdrunLog;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.ColumnNames;
import org.optbias.internal.table.TableWriter;

/** What a file is, judged by its first lines and not by its name. */
public enum FileKind {
  COLVAR,
  HILLS,
  OPES_KERNELS,
  GRID,
  PROJECTIONS,
  /** A table from PLUMED that holds no samples, such as coefficients, derivatives or a state. */
  AUXILIARY,
  /** A table with PLUMED's header and no time, which PRINT never writes but a user may. */
  UNTIMED,
  /** A table with named columns, in any of the {@link TableFormats} but PLUMED's. */
  FOREIGN,
  /** Rows of numbers that nothing names. */
  HEADERLESS,
  PLUMED_INPUT,
  /** A program, a notebook or a page that has lines of a PLUMED input among others. */
  SCRIPT,
  /** A configuration or a state file of Colvars. */
  COLVARS_INPUT,
  /** A log with lines from PLUMED, or with the parameters of GROMACS. */
  LOG,
  MDP,
  /** A table that optbias wrote. */
  OUR_OUTPUT,
  /** Several files in one, as tar, zip and 7z make them. */
  ARCHIVE,
  EMPTY,
  OTHER;

  /** A tar file has its mark from byte 257 on. */
  private static final int FIRST_BYTES = 264;

  private static final Pattern ARCHIVE_MARK =
      Pattern.compile("(?s)PK\\x03\\x04|7z\\xbc\\xaf|.{257}ustar");

  private static final Pattern ACTION =
      Pattern.compile(
          "\\s*(\\S+:\\s+[A-Z][A-Z_0-9]+(\\s+(\\.\\.\\.|[A-Z_0-9]+=.*|[A-Z_]+\\s.*))"
              + "|\\S+:\\s+\\.\\.\\.|[A-Z][A-Z_0-9]+\\s+(\\.\\.\\.|NATURAL|[A-Z][A-Z_0-9]+=.*))\\s*");

  /** In lower case, only a well-known action tells an input from a script or a YAML file. */
  private static final Pattern COMMON_ACTION =
      Pattern.compile(
          "(?i)\\s*(\\S+:\\s+)?(print|dump\\w+|(pb)?metad|opes_\\w+|restraint|(upp|low)er_walls|external|units"
              + "|include|molinfo|distance|torsion|angle|coordination|rmsd)\\s+"
              + "(\\.\\.\\.|(.*\\s)?(arg|atoms|file|energy|length|time|groupa|structure)=.*)\\s*");

  /** Lines of Python, C, a shell, a notebook or Markdown that no PLUMED input has. */
  private static final Pattern PROGRAM =
      Pattern.compile(
          "\\s*(import \\w|from \\S+ import |#include <|```|\"cells\":|cat\\s.*<<|[^#]*\"\"\")");

  private static final Pattern MDP_LINE =
      Pattern.compile("(?i)\\s*(ref[-_]t|integrator|nsteps)\\s*=.*");

  /** The coefficients of VES, the derivatives of a CV, and the free energies of OPES_EXPANDED. */
  private static final Pattern NO_SAMPLE = Pattern.compile("idx_.*|parameter|DeltaF(_.*)?");

  /** The kind of a file. */
  public static FileKind of(Path file) {
    String bytes = new String(Lines.firstBytes(file, FIRST_BYTES), StandardCharsets.ISO_8859_1);
    if (ARCHIVE_MARK.matcher(bytes).lookingAt()) {
      return ARCHIVE;
    }
    // No text has two zero bytes in a row, in any of the encodings that are read.

    if (bytes.contains("\0\0") && !bytes.startsWith("#!")) {
      return OTHER;
    }
    List<String> head = Lines.head(file, Lines.HEAD);
    if (!head.isEmpty() && head.get(0).startsWith("#!/")) {
      return head.stream().anyMatch(FileKind::isAction) ? SCRIPT : OTHER;
    }
    if (head.size() < Lines.HEAD
        && head.stream().allMatch(line -> line.isBlank() || line.startsWith("#!"))) {
      return EMPTY;
    }
    // Actions without a file of their own, such as COMMITTOR, write their tables into the log.
    List<String> beforeLog =
        head.stream().takeWhile(line -> !line.startsWith("PLUMED: PLUMED is starting")).toList();
    List<String> fields = PlumedFormat.fields(beforeLog);
    if (!fields.isEmpty()) {
      return head.contains(TableWriter.SIGNATURE) && !isGrid(head) && !ServedHeader.matches(fields)
          ? OUR_OUTPUT
          : table(fields, head);
    }
    if (head.stream().anyMatch(FileKind::opensLog)
        && head.stream().noneMatch(line -> line.startsWith("@"))) {
      List<String> setup = Lines.head(file, MdrunLog.SETUP_LINES);
      return MdrunLog.recognises(setup) || setup.stream().anyMatch(l -> l.startsWith("PLUMED:"))
          ? LOG
          : OTHER;
    }
    return text(head);
  }

  private static boolean opensLog(String line) {
    return line.startsWith("PLUMED:")
        || line.startsWith("Log file opened on")
        || (line.contains(":-) GROMACS - ") && line.contains("mdrun") && !line.startsWith("#"));
  }

  private static FileKind text(List<String> head) {
    if (head.stream().anyMatch(line -> line.startsWith("[ "))) {
      return OTHER;
    }
    if (head.stream().anyMatch(line -> MDP_LINE.matcher(line).matches())) {
      return MDP;
    }
    if (head.stream().anyMatch(FileKind::isAction)) {
      return head.stream().anyMatch(line -> PROGRAM.matcher(line).lookingAt())
          ? SCRIPT
          : PLUMED_INPUT;
    }
    if (ColvarsConfig.recognises(head)) {
      return COLVARS_INPUT;
    }
    Dialect dialect = Dialect.detect(head);
    if (TableFormats.of(head).isPresent()) {
      return dialect != null
              && HillsColumns.match(ColumnNames.withReservedInLowerCase(dialect.header()))
          ? HILLS
          : FOREIGN;
    }
    return dialect != null
            && dialect.fits(head)
            && dialect.sample().size() > 1
            && dialect.sample().stream().allMatch(Dialect::isNumber)
        ? HEADERLESS
        : OTHER;
  }

  private static boolean isAction(String line) {
    String code = line.indexOf('#') < 0 ? line : line.substring(0, line.indexOf('#'));
    return ACTION.matcher(code).matches() || COMMON_ACTION.matcher(code).matches();
  }

  private static FileKind table(List<String> fields, List<String> head) {
    if (isGrid(head)) {
      return GRID;
    }
    if (head.stream()
        .anyMatch(
            line -> line.startsWith("#!") && line.matches("(?i)#!\\s*SET\\s+action\\s+OPES.*"))) {
      return OPES_KERNELS;
    }
    if (HillsColumns.match(fields)) {
      return HILLS;
    }
    if (fields.size() > 1 && fields.get(1).matches("(.+)-\\1")) {
      return PROJECTIONS;
    }
    if (fields.stream().anyMatch(name -> NO_SAMPLE.matcher(name).matches())) {
      return AUXILIARY;
    }
    return fields.contains(Block.TIME) ? COLVAR : UNTIMED;
  }

  private static boolean isGrid(List<String> head) {
    return head.stream().anyMatch(line -> line.startsWith("#!") && line.contains(" nbins_"));
  }
}
