package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.formula.Coordinates;
import org.optbias.internal.formula.Expression;
import picocli.CommandLine.Option;

/** The options that every command takes. */
final class CommonOptions {
  @Option(
      names = "--json",
      description = "Print the summary as JSON, and nothing else, on standard output.")
  boolean json;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  @Nullable Integer threads;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed for whatever draws random numbers (default: 1).")
  long seed = 1;

  @Option(names = "--debug", description = "Show the stack trace of an error.")
  boolean debug;

  @Option(
      names = "--force",
      description = "Write even among files that optbias did not write, keeping backups of them.")
  boolean force;

  /** Writes a result, replacing the user's own files only with --force. */
  void write(Result result, Path path) {
    if (force) {
      result.overwrite(path);
    } else {
      result.write(path);
    }
  }

  /** The numbers in an option's value; none if the option is absent. */
  static double[] numbers(String option, @Nullable String value) {
    return value == null ? new double[0] : parsed(option, value, Expression::constants);
  }

  /** An option's value for each CV, with its syntax checked; empty if the option is absent. */
  static String coordinates(String option, @Nullable String value) {
    if (value == null) {
      return "";
    }
    parsed(option, value.isEmpty() ? " " : value, Coordinates::parse);
    return value;
  }

  private static <T> T parsed(String option, String value, Function<String, T> parser) {
    try {
      return parser.apply(value);
    } catch (InputException e) {
      throw new InputException(
          option + " takes numbers with commas between them: " + e.getMessage(), e);
    }
  }
}
