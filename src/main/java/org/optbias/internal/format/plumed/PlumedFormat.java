package org.optbias.internal.format.plumed;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.optbias.internal.table.Table;
import org.optbias.internal.table.TableFormat;
import org.optbias.internal.table.TableRequest;

/** Any file with a {@code #! FIELDS} header: COLVAR, HILLS, KERNELS or a grid. */
public final class PlumedFormat implements TableFormat {
  /** A script that prints a header is no table. */
  private static final Pattern CODE = Pattern.compile("[^#]*[(=']|\\s*(echo|print)");

  /** The names in the first header among these lines; empty if there is none. */
  public static List<String> fields(List<String> head) {
    return PlumedTableReader.spelled(writtenFields(head), List::of);
  }

  /** The same names, in the case that the file has them in. */
  public static List<String> writtenFields(List<String> head) {
    for (String line : head) {
      List<String> fields = PlumedTableReader.fieldsOf(line);
      if (!fields.isEmpty() && !CODE.matcher(line).lookingAt()) {
        return fields;
      }
    }
    return List.of();
  }

  @Override
  public boolean recognises(List<String> head) {
    return !fields(head).isEmpty();
  }

  @Override
  public Table read(Path file, TableRequest request) {
    return PlumedTableReader.read(file, request);
  }
}
