package org.optbias.internal.report;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Sheet;
import org.optbias.internal.plot.Svg;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Version;

/** A chapter's part in each section of a page. Users' text is only ever escaped into it. */
final class ChapterHtml {
  /** More checksums than this are folded away. */
  private static final int MOST_SHOWN = 12;

  private static final Pattern POWER = Pattern.compile("\\b\\d(\\.\\d\\d?)?e-?\\d+\\b");

  private final Chapter chapter;
  private final Summary summary;
  private final List<String> doubts;

  ChapterHtml(Chapter chapter, Summary summary) {
    this.chapter = chapter;
    this.summary = summary;
    doubts =
        summary.facts().get("doubts") instanceof List<?> texts
            ? texts.stream().map(String::valueOf).toList()
            : List.of();
  }

  /** The parts, by the names of the sections. */
  Map<String, String> parts() {
    return Map.of(
        "verdict", verdict(),
        "doubts", items(chapter.doubts().stream().filter(text -> !doubts.contains(text)).toList()),
        "figures", figures(),
        "origin", origin());
  }

  private static String items(List<String> texts) {
    return texts.stream()
        .map(text -> Page.element("li", Page.typeset(text)))
        .collect(Collectors.joining());
  }

  private static String sentence(String text) {
    return Svg.escaped(Page.typeset(text));
  }

  private String verdict() {
    String word = summary.facts().get("verdict") instanceof String verdict ? verdict : "";
    StringBuilder html =
        new StringBuilder("<section class=\"" + word + "\"><p><strong class=\"" + word + "\">")
            .append(Svg.escaped(chapter.title()))
            .append(word.isEmpty() ? "" : ": " + word)
            .append(".</strong> ")
            .append(sentence(String.join(" ", chapter.verdict())))
            .append("</p>\n");
    if (!doubts.isEmpty()) {
      html.append("<ul class=\"doubts\">\n").append(items(doubts)).append("</ul>\n");
    }
    if (!chapter.numbers().isEmpty()) {
      html.append("<dl>\n");
      chapter
          .numbers()
          .forEach(
              (name, value) ->
                  html.append("<div>")
                      .append(Page.element("dt", name))
                      .append(
                          Page.element(
                              "dd",
                              Page.typeset(
                                  POWER
                                      .matcher(value)
                                      .replaceAll(
                                          match -> Scale.text(Double.parseDouble(match.group()))))))
                      .append("</div>\n"));
      html.append("</dl>\n");
    }
    return html.append("</section>\n").toString();
  }

  private String figures() {
    StringBuilder html =
        new StringBuilder(Page.element("h2", chapter.title())).append("<div class=\"figures\">\n");
    chapter.figures().forEach(figure -> html.append(figure(figure)));
    html.append("</div>\n");
    chapter
        .tables()
        .forEach((title, table) -> html.append(Page.element("h3", title)).append(table(table)));
    return html.append("<details><summary>What the command printed</summary>\n")
        .append(Page.element("pre", summary.text()))
        .append("</details>\n")
        .toString();
  }

  private static String figure(Figure figure) {
    return "<figure>"
        + figure.svg()
        + "<figcaption>"
        + Page.element("strong", figure.title() + ".")
        + sentence(figure.caption())
        + "</figcaption></figure>\n";
  }

  private static String table(Sheet table) {
    StringBuilder html = new StringBuilder("<div class=\"table\"><table>\n<tr>");
    table.columns().forEach(name -> html.append(Page.element("th", name)));
    for (List<Object> row : table.rows()) {
      html.append("</tr><tr>");
      for (Object cell : row) {
        html.append(
            Page.element(
                "td",
                cell instanceof Double value
                    ? Double.isFinite(value) ? Scale.text(value) : ""
                    : Page.typeset(cell.toString())));
      }
    }
    return html.append("</tr></table></div>\n").toString();
  }

  private String origin() {
    StringBuilder sums = new StringBuilder();
    chapter
        .checksums()
        .forEach((file, sum) -> sums.append(sum).append("  ").append(file).append('\n'));
    String list = sums.isEmpty() ? "" : Page.element("pre", sums.toString());
    return Page.element("h3", chapter.title())
        + Page.element("pre", summary.command())
        + Page.element(
            "p", Version.text() + (sums.isEmpty() ? "" : ". The inputs' SHA-256 checksums:"))
        + (chapter.checksums().size() > MOST_SHOWN
            ? "<details>"
                + Page.element("summary", chapter.checksums().size() + " files")
                + list
                + "</details>"
            : list);
  }
}
