package org.optbias.internal.report;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Version;

/**
 * {@code report.html}: one file with its data, its script and D3 inside. A chapter has a part in
 * each of the page's sections, between comments that users' text cannot imitate, since that is
 * escaped.
 */
public final class Report {
  /** The report's name in a fit's folder. */
  public static final String FILE = "report.html";

  /** More checksums than this are folded away. */
  private static final int MOST_SHOWN = 12;

  private static final Pattern FIGURES_MARK = Pattern.compile("<!--figures:([\\w-]+)-->");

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
  public static void write(OutputStream out, String title, Chapter chapter, Summary summary)
      throws IOException {
    Page.write(out, title, with(BODY, chapter, summary));
  }

  /** Adds a chapter to the report in a fit's folder. */
  public static void extend(Path folder, Chapter chapter, Summary summary) {
    // The files of a rung are listed by its ladder.
    Path whole = folder.toAbsolutePath().normalize();
    Path lister = Files.exists(whole.resolve(Outputs.MANIFEST)) ? folder : Folders.of(whole);
    String name = lister.toAbsolutePath().normalize().relativize(whole.resolve(FILE)).toString();
    Outputs.amend(lister, name, page -> with(page, chapter, summary));
  }

  /** The names of the chapters that were added to the report in a fit's folder, if it has one. */
  public static List<String> addedChapters(Path folder) {
    try {
      return FIGURES_MARK
          .matcher(Files.readString(folder.resolve(FILE)))
          .results()
          .map(mark -> mark.group(1))
          .distinct()
          .skip(1)
          .toList();
    } catch (IOException absent) {
      return List.of();
    }
  }

  private static String with(String page, Chapter chapter, Summary summary) {
    Map<String, String> parts =
        Map.of(
            "verdict", verdict(chapter, summary),
            "doubts",
                chapter.doubts().stream()
                    .map(doubt -> Page.element("li", doubt))
                    .collect(Collectors.joining()),
            "figures", figures(chapter, summary),
            "origin", origin(chapter, summary));
    StringBuilder text = new StringBuilder(page);
    parts.forEach(
        (section, part) -> {
          String mark = "<!--" + section + ":" + chapter.id() + "-->";
          int first = text.indexOf(mark);
          int from = first < 0 ? text.indexOf("<!--" + section + "-->") : first;
          text.replace(
              from, first < 0 ? from : text.lastIndexOf(mark) + mark.length(), mark + part + mark);
        });
    return text.toString();
  }

  private static String verdict(Chapter chapter, Summary summary) {
    String word = "sound".equals(summary.facts().get("verdict")) ? "sound" : "doubtful";
    return "<p><strong class=\""
        + word
        + "\">"
        + Page.escaped(chapter.title())
        + ": "
        + word
        + ".</strong> "
        + Page.escaped(String.join(" ", chapter.verdict()))
        + "</p>\n";
  }

  private static String figures(Chapter chapter, Summary summary) {
    StringBuilder html =
        new StringBuilder(Page.element("h2", chapter.title())).append("<div class=\"figures\">\n");
    for (Figure figure : chapter.figures()) {
      html.append("<figure><script type=\"application/json\">")
          .append(Json.text(figure.data()).replace("<", "\\u003c"))
          .append("</script><figcaption>")
          .append(Page.element("strong", figure.title() + "."))
          .append(Page.escaped(figure.caption()))
          .append("</figcaption></figure>\n");
    }
    return html.append("</div>\n").append(Page.element("pre", summary.text())).toString();
  }

  private static String origin(Chapter chapter, Summary summary) {
    StringBuilder sums = new StringBuilder();
    chapter
        .checksums()
        .forEach((file, sum) -> sums.append(sum).append("  ").append(file).append('\n'));
    return Page.element("h3", chapter.title())
        + Page.element("pre", summary.command())
        + Page.element(
            "p", Version.text() + (sums.isEmpty() ? "" : ". The inputs' SHA-256 checksums:"))
        + (sums.isEmpty()
            ? ""
            : chapter.checksums().size() > MOST_SHOWN
                ? "<details>"
                    + Page.element("summary", chapter.checksums().size() + " files")
                    + Page.element("pre", sums.toString())
                    + "</details>"
                : Page.element("pre", sums.toString()));
  }
}
