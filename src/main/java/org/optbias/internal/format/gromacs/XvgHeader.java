package org.optbias.internal.format.gromacs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the {@code @} lines of a GROMACS .xvg file say about its columns.
 *
 * @param title the plot's title
 * @param xLabel the label of the first column
 * @param yLabel the label that the other columns share
 * @param legends the names of the other columns, by their index from 0
 */
record XvgHeader(String title, String xLabel, String yLabel, Map<Integer, String> legends) {
  private static final Pattern ENTRY =
      Pattern.compile("@\\s*(title|[xy]axis\\s+label|s(\\d{1,6})\\s+legend)\\s+\"(.*)\".*");

  static XvgHeader parse(List<String> lines) {
    Map<Character, String> labels = new HashMap<>();
    Map<Integer, String> legends = new HashMap<>();
    for (String line : lines) {
      Matcher entry = ENTRY.matcher(line.strip());
      if (entry.matches() && entry.group(2) != null) {
        legends.put(Integer.valueOf(entry.group(2)), entry.group(3));
      } else if (entry.matches()) {
        labels.put(entry.group(1).charAt(0), entry.group(3));
      }
    }
    return new XvgHeader(
        labels.getOrDefault('t', ""),
        labels.getOrDefault('x', ""),
        labels.getOrDefault('y', ""),
        legends);
  }

  boolean ramachandran() {
    return mentions("ramachandran");
  }

  /** Whether the columns other than time are angles in degrees. */
  boolean degrees() {
    return ramachandran() || mentions("\\bdeg(rees?)?\\b");
  }

  /** Whether those angles are torsions, and so periodic. */
  boolean torsions() {
    return degrees() && mentions("ramachandran|dihedral|torsion");
  }

  private boolean mentions(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(title + " " + yLabel).find();
  }

  /** The names of that many columns. */
  List<String> names(int count) {
    List<String> names = new ArrayList<>();
    names.add(xLabel.toLowerCase(Locale.ROOT).startsWith("time") ? xLabel : plain(xLabel, "x"));
    for (int i = 1; i < count; i++) {
      String fallback = plain(yLabel, "y") + (count > 2 && !ramachandran() ? "" + i : "");
      names.add(legends.getOrDefault(i - 1, fallback));
    }
    return names;
  }

  private static String plain(String label, String fallback) {
    String name = label.replaceAll("\\(.*", "").strip().toLowerCase(Locale.ROOT);
    return name.isEmpty() ? fallback : name;
  }
}
