package org.optbias.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.optbias.internal.io.Json;
import org.optbias.internal.io.Outputs;
import org.optbias.internal.text.Summary;
import org.optbias.internal.text.Version;

/**
 * {@code report.html}: one file with its data, its script and D3 inside. A chapter has a part in each
 * of the page's sections, between comments that users' text cannot imitate, since that is escaped.
 */
public final class Report {
  /** The report's name in a fit's folder. */
  public static final String FILE = "report.html";

  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";

  private static final String BODY =
      """
      <div class="box"><h2>Verdict</h2>
      <!--verdict--></div>
      <div class="box distrust"><h2>What to distrust</h2><ul>
      <!--doubts--></ul></div>
      <noscript><p>The figures need JavaScript.</p></noscript>
      <!--figures-->
      <p class="hint">optbias scan, simulate and passages, each given this fit's folder, add the
      trade-off between force and passage time, and the survival curves.</p>
      <h2>How this was made</h2>
      <!--origin-->
      """;

  private Report() {}

  /** Writes a new report with its first chapter. */
  public static void write(OutputStream out, String title, Chapter chapter, Summary summary) throws IOException {
    Outputs.Content.of(
            """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
             content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <link rel="icon" href="data:,">
            """
                + element("title", title)
                + "<style>\n")
        .writeTo(out);
    copy("report.css", out);
    Outputs.Content.of("</style></head><body>\n" + element("h1", title) + with(BODY, chapter, summary) + "<script>\n/*\n").writeTo(out);
    copy(D3 + "LICENSE", out);
    Outputs.Content.of("*/\n").writeTo(out);
    copy(D3 + "dist/d3.min.js", out);
    Outputs.Content.of("</script>\n<script>\n").writeTo(out);
    copy("figures.js", out);
    Outputs.Content.of("</script>\n</body></html>\n").writeTo(out);
  }

  /** Adds a chapter to the report in a fit's folder. */
  public static void extend(Path folder, Chapter chapter, Summary summary) {
    Outputs.amend(folder, FILE, page -> with(page, chapter, summary));
  }

  private static void copy(String resource, OutputStream out) throws IOException {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(resource), resource)) {
      in.transferTo(out);
    }
  }

  private static String with(String page, Chapter chapter, Summary summary) {
    Map<String, String> parts =
        Map.of(
            "verdict", element("p", String.join(" ", chapter.verdict())),
            "doubts", chapter.doubts().stream().map(doubt -> element("li", doubt)).collect(Collectors.joining()),
            "figures", figures(chapter, summary),
            "origin", origin(chapter, summary));
    StringBuilder text = new StringBuilder(page);
    parts.forEach(
        (section, part) -> {
          String mark = "<!--" + section + ":" + chapter.id() + "-->";
          int first = text.indexOf(mark);
          int from = first < 0 ? text.indexOf("<!--" + section + "-->") : first;
          text.replace(from, first < 0 ? from : text.lastIndexOf(mark) + mark.length(), mark + part + mark);
        });
    return text.toString();
  }

  private static String figures(Chapter chapter, Summary summary) {
    StringBuilder html = new StringBuilder(element("h2", chapter.title())).append("<div class=\"figures\">\n");
    for (Figure figure : chapter.figures()) {
      html.append("<figure><script type=\"application/json\">")
          .append(Json.text(figure.data()).replace("<", "\\u003c"))
          .append("</script><figcaption>")
          .append(element("strong", figure.title() + "."))
          .append(escaped(figure.caption()))
          .append("</figcaption></figure>\n");
    }
    return html.append("</div>\n").append(element("pre", summary.text())).toString();
  }

  private static String origin(Chapter chapter, Summary summary) {
    StringBuilder sums = new StringBuilder();
    chapter.checksums().forEach((file, sum) -> sums.append(sum).append("  ").append(file).append('\n'));
    return element("h3", chapter.title())
        + element("pre", summary.command())
        + element("p", Version.text() + (sums.isEmpty() ? "" : ". The inputs' SHA-256 checksums:"))
        + (sums.isEmpty() ? "" : element("pre", sums.toString()));
  }

  private static String element(String name, String text) {
    return "<" + name + ">" + escaped(text) + "</" + name + ">\n";
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
