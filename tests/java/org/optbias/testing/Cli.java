package org.optbias.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.optbias.internal.cli.Main;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.JsonValue;

/** One run of the command line, in process. */
public record Cli(int status, String out, String err) {
  /** The example run. */
  public static final Path EXAMPLE = Path.of("plumed-inputs/alanine-vacuum");

  /** The usual target for alanine dipeptide. */
  public static final String ALANINE = "abs(phi-0.9)<0.3";

  /** Runs a command. A list among the arguments is spread. */
  public static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(spread(args), new PrintWriter(out), new PrintWriter(err), false);
    return new Cli(status, out.toString(), err.toString());
  }

  private static String[] spread(Object... args) {
    return Arrays.stream(args)
        .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
        .map(String::valueOf)
        .toArray(String[]::new);
  }

  /** Runs a command that must succeed, and returns its JSON summary. */
  public static JsonValue json(Object... args) {
    Cli result = run(List.of(spread(args)), "--json", "--debug");
    assertThat(result.status()).as(result.err()).isZero();
    return Json.parse(result.out(), "standard output");
  }

  /** Runs a command that must be refused with one line, and returns that line. */
  public static String refusal(Object... args) {
    Cli result = run(args);
    assertThat(result.status()).as(result.out() + result.err()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).startsWith("error: ").hasLineCount(1);
    return result.err();
  }

  /** The warnings and notes of a summary, as one text. */
  public static String messages(JsonValue summary) {
    return String.join("\n", summary.get("warnings").texts())
        + "\n"
        + String.join("\n", summary.get("notes").texts());
  }

  /** A folder of the shared material; the test is skipped where that is absent. */
  public static Path shared(String path) {
    Path folder = Path.of("../shared/data").resolve(path);
    assumeTrue(Files.exists(folder), "the shared data is not beside the checkout");
    return folder;
  }
}
