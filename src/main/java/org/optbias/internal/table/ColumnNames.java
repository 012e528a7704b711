package org.optbias.internal.table;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.optbias.InputException;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Rules for column names, which end up in PLUMED input and file headers. */
public final class ColumnNames {
  private static final Pattern UNSAFE = Pattern.compile("[\\s\\p{Cntrl}\\p{Z}{}#,;=:\"]+");

  private ColumnNames() {}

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
            + " and the periodic ones with "
            + Setting.PERIOD.with("a=-pi:pi"));
  }
}
