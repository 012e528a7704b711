package org.optbias.internal.plot;

import java.util.List;

/** Writes a drawing as SVG. It holds only paths and text, which every editor of figures opens. */
public final class Svg {
  private final StringBuilder out = new StringBuilder();

  private Svg() {}

  static String of(Drawing drawing, String title, String caption) {
    Svg svg = new Svg();
    String size = "width=\"" + drawing.width() + "\" height=\"" + drawing.height() + "\"";
    svg.out
        .append("<svg xmlns=\"http://www.w3.org/2000/svg\" ")
        .append(size)
        .append(" viewBox=\"0 0 " + drawing.width() + " " + drawing.height())
        .append("\" font-family=\"Helvetica, Arial, sans-serif\" fill-rule=\"evenodd\"")
        .append(" stroke-linecap=\"round\" stroke-linejoin=\"round\" role=\"img\" aria-label=\"")
        .append(escaped(title).replace("\"", "&quot;"))
        .append("\">\n<desc>")
        .append(escaped(caption))
        .append("</desc>\n<rect ")
        .append(size)
        .append(" fill=\"#fff\"/>\n");
    for (Drawing.Shape shape : drawing.shapes()) {
      if (shape instanceof Drawing.Fill fill && !fill.lines().isEmpty()) {
        svg.colour("<path fill", fill.colour());
        svg.path(fill.lines(), fill.opacity());
      } else if (shape instanceof Drawing.Stroke stroke && !stroke.lines().isEmpty()) {
        svg.colour("<path fill=\"none\" stroke", stroke.colour());
        svg.attribute("stroke-width", stroke.width());
        svg.out.append(stroke.dashed() ? " stroke-dasharray=\"5 5\"" : "");
        svg.path(stroke.lines(), stroke.opacity());
      } else if (shape instanceof Text text && !text.words().isEmpty()) {
        svg.text(text);
      }
    }
    return svg.out.append("</svg>\n").toString();
  }

  /** Text as the content of an element of SVG or HTML. What XML forbids becomes a question mark. */
  public static String escaped(String text) {
    StringBuilder safe = new StringBuilder();
    for (int k = 0; k < text.length(); k++) {
      char letter = text.charAt(k);
      switch (letter) {
        case '&' -> safe.append("&amp;");
        case '<' -> safe.append("&lt;");
        case '>' -> safe.append("&gt;");
        case '\n', '\t' -> safe.append(letter);
        default -> safe.append(letter < ' ' || letter >= 0xfffe ? '?' : letter);
      }
    }
    return safe.toString();
  }

  private void colour(String opening, int colour) {
    out.append(opening)
        .append("=\"#")
        .append(Integer.toHexString(colour | (1 << 24)), 1, 7)
        .append('"');
  }

  private void attribute(String name, double value) {
    out.append(' ').append(name).append("=\"");
    tenths(Math.round(10 * value));
    out.append('"');
  }

  /** Steps in tenths of a pixel are finer than print, and keep the file small. */
  private void path(List<double[]> lines, double opacity) {
    if (opacity < 1) {
      out.append(" opacity=\"").append(opacity).append('"');
    }
    out.append(" d=\"");
    for (double[] line : lines) {
      long x = 0;
      long y = 0;
      for (int k = 0; k < line.length; k += 2) {
        long across = Math.round(10 * line[k]) - x;
        long down = Math.round(10 * line[k + 1]) - y;
        if (k < 4 || across != 0 || down != 0) {
          out.append(k == 0 ? "M" : k == 2 ? "l" : across < 0 ? "" : " ");
          tenths(across);
          out.append(down < 0 ? "" : " ");
          tenths(down);
          x += across;
          y += down;
        }
      }
      out.append(line.length == 2 ? "h.01" : "");
    }
    out.append("\"/>\n");
  }

  private void tenths(long value) {
    long size = Math.abs(value);
    out.append(value < 0 ? "-" : "").append(size / 10);
    if (size % 10 != 0) {
      out.append('.').append(size % 10);
    }
  }

  private void text(Text text) {
    colour("<text fill", text.colour());
    attribute("font-size", text.size());
    attribute("x", text.x());
    attribute("y", text.y() + Text.DROP * text.size());
    if (text.degrees() != 0) {
      out.append(" transform=\"rotate(").append(Math.round(text.degrees())).append(' ');
      tenths(Math.round(10 * text.x()));
      out.append(' ');
      tenths(Math.round(10 * text.y()));
      out.append(")\"");
    }
    out.append(
        text.anchor() == 0
            ? ">"
            : text.anchor() == 1 ? " text-anchor=\"end\">" : " text-anchor=\"middle\">");
    // Few fonts have all the raised digits, so a closing power is set from ordinary ones.
    String words = text.words();
    int end = words.length();
    while (end > 0 && Ticks.RAISED.indexOf(words.charAt(end - 1)) >= 0) {
      end--;
    }
    out.append(escaped(words.substring(0, end)));
    if (end < words.length()) {
      out.append("<tspan");
      attribute("dy", -0.4 * text.size());
      attribute("font-size", 0.72 * text.size());
      out.append('>');
      words
          .substring(end)
          .chars()
          .forEach(digit -> out.append(Ticks.LOWERED.charAt(Ticks.RAISED.indexOf(digit))));
      out.append("</tspan>");
    }
    out.append("</text>\n");
  }
}
