package org.optbias.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.optbias.internal.files.Outputs;

/** An HTML page with its style, D3 and its scripts inside, so that it loads nothing else. */
public final class Page {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; \
      style-src 'unsafe-inline'; connect-src 'self'; img-src data: blob:">
      <link rel="icon" href="data:,">
      """;

  private Page() {}

  /**
   * Writes a page, given its title as text, its body as HTML, and the resources to run after {@code
   * figures.js}.
   */
  public static void write(OutputStream out, String title, String body, String... scripts)
      throws IOException {
    Outputs.Content.of(HEAD + element("title", title) + "<style>\n").writeTo(out);
    copy("report.css", out);
    Outputs.Content.of("</style></head><body>\n" + element("h1", title) + body + "<script>\n/*\n")
        .writeTo(out);
    copy(D3 + "LICENSE", out);
    Outputs.Content.of("*/\n").writeTo(out);
    copy(D3 + "dist/d3.min.js", out);
    Outputs.Content.of("</script>\n<script>\n").writeTo(out);
    copy("figures.js", out);
    for (String script : scripts) {
      copy(script, out);
    }
    Outputs.Content.of("</script>\n</body></html>\n").writeTo(out);
  }

  private static void copy(String resource, OutputStream out) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(Page.class.getResourceAsStream(resource), resource)) {
      in.transferTo(out);
    }
  }

  /** An element that holds plain text. */
  static String element(String name, String text) {
    return "<" + name + ">" + escaped(text) + "</" + name + ">\n";
  }

  static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
