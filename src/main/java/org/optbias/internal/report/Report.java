package org.optbias.internal.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.files.Seal;
import org.optbias.internal.plot.Figure;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/**
 * A result's page, and its figures as files. Nothing is computed until one of them is asked for.
 *
 * <p>A page is one file with its figures inside. A chapter has a part in each of its sections,
 * between comments that users' text cannot imitate, since that is escaped.
 */
public final class Report {
  /** The page's name in a command's folder. */
  public static final String FILE = "report.html";

  private static final Pattern CHAPTER_MARK = Pattern.compile("<!--verdict:([\\w-]+)-->");

  private static final String BODY =
      """
      <div class="box"><h2>Verdict</h2>
      <!--verdict--></div>
      <div class="box distrust"><h2>What to distrust</h2><ul>
      <!--doubts--></ul></div>
      <!--figures-->
      <h2>How this was made</h2>
      <!--origin-->
      """;

  private final @Nullable String title;
  private final Summary summary;
  private final Supplier<Chapter> source;
  private @Nullable Chapter chapter;
  private double[] colourRange = {};

  private Report(@Nullable String title, Summary summary, Supplier<Chapter> source) {
    this.title = title;
    this.summary = summary;
    this.source = source;
  }

  /** The report of a result, whose verdict and doubts are read from its summary. */
  public static Report of(String title, Summary summary, Supplier<Chapter> chapter) {
    return new Report(title, summary, chapter);
  }

  /** The report of a result that follows up a fit, and may be added to that fit's page. */
  public static Report sequel(Summary summary, Supplier<Chapter> chapter) {
    return new Report(null, summary, chapter);
  }

  boolean isSequel() {
    return title == null;
  }

  /** Sets the range over which free energies are shown, in energy units. */
  public synchronized void colourRange(double low, double high) {
    checkColourRange(low, high);
    colourRange = new double[] {low, high};
  }

  /** Refuses a range that is empty or endless. */
  public static void checkColourRange(double low, double high) {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new InputException(
          Setting.COLOR_RANGE
              + " must run from a lower to a higher energy, not from "
              + Words.number(low)
              + " to "
              + Words.number(high));
    }
  }

  private synchronized Chapter chapter() {
    if (chapter == null) {
      chapter = source.get();
    }
    return colourRange.length == 0
        ? chapter
        : chapter.withFreeEnergies(colourRange[0], colourRange[1]);
  }

  private String page() {
    return withChapter(Page.of(title == null ? chapter().title() : title, BODY));
  }

  /** Adds the page to the files of a folder. */
  public Outputs addTo(Outputs outputs, Path folder) {
    return outputs.add(folder.resolve(FILE), out -> Outputs.Content.of(page()).writeTo(out));
  }

  /** Writes the page as a file by itself. */
  public void write(Path file, boolean force) {
    new Outputs().add(file, Seal.page(page())).writeFiles(force);
  }

  /** Writes each figure as SVG and CSV into a folder, which may hold other files too. */
  public void writeFigures(Path folder, boolean force) {
    Chapter drawn = chapter();
    Outputs outputs = new Outputs();
    Set<String> names = new HashSet<>();
    for (Figure figure : drawn.figures()) {
      String name = drawn.id() + "-" + figure.name();
      for (int k = 2; !names.add(name); k++) {
        name = drawn.id() + "-" + figure.name() + "-" + k;
      }
      outputs
          .add(folder.resolve(name + ".svg"), Outputs.Content.of(figure.svg()))
          .add(folder.resolve(name + ".csv"), Outputs.Content.of(figure.csv()));
    }
    outputs.writeAmongOthers(folder, drawn.id(), force);
  }

  /** Adds the chapter to the page in a fit's folder. */
  public void extend(Path folder) {
    // The files of a rung are listed by its ladder.
    Path whole = folder.toAbsolutePath().normalize();
    Path lister = Files.exists(whole.resolve(Outputs.MANIFEST)) ? folder : Folders.of(whole);
    String name = lister.toAbsolutePath().normalize().relativize(whole.resolve(FILE)).toString();
    // The script in a page of release 0.1.0 draws every figure, and must pass over drawn ones.
    Outputs.amend(
        lister,
        name,
        page ->
            withChapter(
                page.replace(
                    "figure of document.querySelectorAll(\"figure\")) {\n  draw(",
                    "figure of document.querySelectorAll(\"figure:has(script)\")) {\n  draw(")));
  }

  /** The names of the chapters that were added to the page in a fit's folder, if it has one. */
  public static List<String> addedChapters(Path folder) {
    try {
      return CHAPTER_MARK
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

  private String withChapter(String page) {
    Chapter added = chapter();
    StringBuilder text = new StringBuilder(page);
    new ChapterHtml(added, summary)
        .parts()
        .forEach(
            (section, part) -> {
              String mark = "<!--" + section + ":" + added.id() + "-->";
              int first = text.indexOf(mark);
              int from = first < 0 ? text.indexOf("<!--" + section + "-->") : first;
              text.replace(
                  from,
                  first < 0 ? from : text.lastIndexOf(mark) + mark.length(),
                  mark + part + mark);
            });
    return text.toString();
  }
}
