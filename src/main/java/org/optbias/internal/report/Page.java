package org.optbias.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import org.optbias.internal.plot.Svg;

/** An HTML page with its style and its scripts inside, so that it loads nothing else. */
public final class Page {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; \
      style-src 'unsafe-inline'; connect-src 'self'; img-src data: blob:">
      <link rel="icon" href="data:,">
      """;

  private static final Pattern MICROSECONDS = Pattern.compile("(?<=\\d |\\d per )us\\b");

  /** A value that may have more decimals than its error. */
  private static final Pattern MEASURED =
      Pattern.compile("(?<![\\w.])(\\d++\\.\\d++) \\+- (\\d++(?:\\.\\d++)?+)(?!e)");

  private Page() {}

  /** A page, given its title as text, its body as HTML, and the resources that it runs. */
  public static String of(String title, String body, String... scripts) {
    StringBuilder page =
        new StringBuilder(HEAD)
            .append(element("title", title))
            .append("<style>\n")
            .append(resource("report.css"))
            .append("</style></head><body>\n")
            .append(element("h1", title))
            .append(body)
            .append("<script>\n")
            .append(resource("save.js"));
    for (String script : scripts) {
      page.append(resource(script));
    }
    return page.append("</script>\n</body></html>\n").toString();
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An element that holds plain text. */
  static String element(String name, String text) {
    return "<" + name + ">" + Svg.escaped(text) + "</" + name + ">\n";
  }

  /**
   * A sentence with the signs that a terminal may lack, and no value finer than two digits of its
   * error.
   */
  public static String typeset(String text) {
    String rounded =
        MEASURED
            .matcher(text)
            .replaceAll(
                match -> {
                  BigDecimal value = new BigDecimal(match.group(1));
                  BigDecimal error = new BigDecimal(match.group(2));
                  int decimals =
                      Math.min(value.scale(), error.scale() + Math.max(0, 2 - error.precision()));
                  return value.setScale(decimals, RoundingMode.HALF_UP).toPlainString()
                      + " +- "
                      + match.group(2);
                });
    return MICROSECONDS
        .matcher(rounded.replace(" +- ", "\u00a0\u00b1\u00a0"))
        .replaceAll("\u00b5s");
  }
}
