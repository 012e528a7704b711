package org.optbias.internal.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Rules for column names, which end up in PLUMED input and file headers. */
public final class ColumnNames {
  private static final Pattern UNSAFE = Pattern.compile("[\\s\\p{Cntrl}\\p{Z}{}#,;=:\"]+");

  /** The names, and the parts of names, that have a meaning. PLUMED writes them in lower case. */
  private static final Pattern RESERVED =
      Pattern.compile("(?i)^(time|logweight)$|\\.(r?bias|rct|work|force2|zed|neff|nker)$");

  private static final Pattern OF_HILLS = Pattern.compile("(?i)^(height|biasf|clock)$|^sigma_");

  private ColumnNames() {}

  /** Whether a header is written in capitals throughout, time included. */
  public static boolean inCapitals(List<String> names) {
    return names.contains("TIME")
        && names.stream().allMatch(name -> name.equals(name.toUpperCase(Locale.ROOT)));
  }

  /** The names with their meaningful parts in lower case, so that METAD.BIAS is still a bias. */
  public static List<String> withReservedInLowerCase(List<String> names) {
    List<String> lowered = lower(names, RESERVED);
    List<String> hills = lower(lowered, OF_HILLS);
    boolean areHills =
        hills.contains("height") && hills.stream().anyMatch(name -> name.startsWith("sigma_"));
    return areHills ? hills : lowered;
  }

  /** A name that another column already has stays as it is: TIME may be a CV beside time. */
  private static List<String> lower(List<String> names, Pattern parts) {
    return names.stream()
        .map(
            name -> {
              String lowered =
                  parts.matcher(name).replaceAll(part -> part.group().toLowerCase(Locale.ROOT));
              return names.contains(lowered) ? name : lowered;
            })
        .toList();
  }

  /** The known spelling of a name, or of the CV in the name of a width, whatever its case. */
  public static Optional<String> respelled(String name, List<String> known) {
    return known.stream()
        .flatMap(other -> Stream.of(other, "sigma_" + other))
        .filter(name::equalsIgnoreCase)
        .findFirst();
  }

  /** The name with everything that has a meaning in PLUMED's syntax replaced by an underscore. */
  public static String safe(String name, Path file, Notes notes) {
    String safe = UNSAFE.matcher(name.strip()).replaceAll("_");
    if (!safe.equals(name.strip())) {
      notes.remark(file + ": the column " + Words.quote(name) + " is called " + safe + " here.");
    }
    return safe;
  }

  /** The error for rows that no header names. */
  public static InputException missing(String place) {
    return new InputException(
        place
            + ": rows of numbers with no header above them. Restore the '#! FIELDS' line and its"
            + " '#! SET' lines, or name the columns with "
            + Setting.COLUMNS.with("time,a,b")
            + " (for hills, "
            + Setting.COLUMNS.with("time,a,sigma_a,height")
            + ") and the periodic ones with "
            + Setting.PERIOD.with("a=-pi:pi"));
  }
}
