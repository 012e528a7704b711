package org.optbias.internal.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.csv.CSVFormat;
import org.optbias.internal.files.Seal;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;

/** Writes a table of numbers in PLUMED's format or as CSV. */
public final class TableWriter {
  /** A comment under the header, by which our tables are told from a run's own. */
  public static final String SIGNATURE = "# written by optbias";

  private final OutputStream out;
  private final boolean csv;
  private final byte[] buffer = new byte[1 << 16];
  private final CRC32 checksum = new CRC32();
  private final byte[] header;
  private int filled;

  /** Starts a table. CSV has no place for the constants. */
  public TableWriter(
      OutputStream out, boolean csv, List<String> fields, Map<String, String> constants)
      throws IOException {
    this.out = out;
    this.csv = csv;
    StringBuilder header = new StringBuilder();
    if (csv) {
      Object[] cells = fields.stream().map(TableWriter::asText).toArray();
      header.append(CSVFormat.DEFAULT.format(cells)).append('\n');
    } else {
      header.append("#! FIELDS ").append(String.join(" ", fields)).append('\n');
      constants.forEach((key, value) -> header.append("#! SET " + key + " " + value + "\n"));
      header.append(SIGNATURE).append('\n');
    }
    this.header = header.toString().getBytes(StandardCharsets.UTF_8);
    checksum.update(this.header);
    out.write(this.header);
  }

  /** Marks the start of another trajectory, as PLUMED marks a restart. CSV has no such mark. */
  public void repeatHeader() throws IOException {
    if (!csv) {
      drain();
      checksum.update(header);
      out.write(header);
    }
  }

  /** Writes whole columns. */
  public static void write(OutputStream out, boolean csv, Map<String, double[]> columns)
      throws IOException {
    TableWriter writer = new TableWriter(out, csv, List.copyOf(columns.keySet()), Map.of());
    double[][] values = columns.values().toArray(double[][]::new);
    for (int row = 0; row < values[0].length; row++) {
      int index = row;
      writer.row(Fields.of(values.length, c -> values[c][index]));
    }
    writer.finish();
  }

  /** A CSV cell with a leading apostrophe where a spreadsheet would run it as a formula. */
  public static String asText(String cell) {
    return cell.replaceFirst("^(?=[-+=@\\t\\r])", "'");
  }

  /** Whether a file's name asks for CSV. */
  public static boolean isCsv(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?");
  }

  /** The SET entries that mark the periodic ones among these CVs. */
  public static Map<String, String> periods(List<Axis> axes) {
    Map<String, String> constants = new LinkedHashMap<>();
    for (Axis axis : axes) {
      if (axis.periodic()) {
        constants.put("min_" + axis.name(), axis.minText());
        constants.put("max_" + axis.name(), axis.maxText());
      }
    }
    return constants;
  }

  /** Writes a row of finite numbers. */
  public void row(double... values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      if (filled > buffer.length - 2 * Decimals.LONGEST) {
        drain();
      }
      if (!csv || i > 0) {
        buffer[filled++] = (byte) (csv ? ',' : ' ');
      }
      filled = Decimals.append(buffer, filled, values[i]);
    }
    buffer[filled++] = '\n';
  }

  /** Writes the empty line that gnuplot wants between the sweeps of a grid. */
  public void gap() {
    if (!csv) {
      buffer[filled++] = '\n';
    }
  }

  /** Ends the table. The seal lets a later run see that nobody has edited the file. */
  public void finish() throws IOException {
    drain();
    if (!csv) {
      out.write(Seal.of(checksum.getValue()));
    }
  }

  private void drain() throws IOException {
    checksum.update(buffer, 0, filled);
    out.write(buffer, 0, filled);
    filled = 0;
  }
}
