package org.optbias.internal.plot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The names of what a plot shows, each after a sample of it, in rows under the plot. */
final class Legend {
  private static final double SIZE = 12.5;
  private static final double ROW = 18;
  private static final double SAMPLE = 24;
  private static final double GAP = 14;

  /** Draws a sample about a point. */
  interface Sample {
    void draw(double x, double y);
  }

  private final Map<String, Sample> entries = new LinkedHashMap<>();

  /** Adds an entry, unless it has no name or that of an earlier one. */
  void add(String name, Sample sample) {
    if (!name.isEmpty()) {
      entries.putIfAbsent(Text.cut(name, 56), sample);
    }
  }

  /** Draws it from a height downward, centred between two sides, and returns where it ends. */
  double draw(List<Drawing.Shape> shapes, double left, double right, double top) {
    List<String> names = List.copyOf(entries.keySet());
    double y = top;
    for (int first = 0, next = 0; first < names.size(); first = next, y += ROW) {
      double width = -GAP;
      while (next < names.size()
          && (next == first || width + room(names.get(next)) <= right - left)) {
        width += room(names.get(next++));
      }
      double x = Math.max(left, (left + right - width) / 2);
      for (String name : names.subList(first, next)) {
        Objects.requireNonNull(entries.get(name)).draw(x + 9, y + ROW / 2);
        shapes.add(Text.of(name, x + SAMPLE, y + ROW / 2, SIZE, 0));
        x += room(name);
      }
    }
    return y;
  }

  private static double room(String name) {
    return SAMPLE + Text.width(name, SIZE) + GAP;
  }
}
