package org.optbias.internal.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;

/** Runs the commands that people repeat, so that the launcher can archive the classes they load. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the example's folder and an empty one to write in. */
  public static void main(String[] args) {
    String run = args[0];
    String fit = args[1] + "/fit";
    String surface = args[1] + "/fes.dat";
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List.of(
            List.of("fit", run, "--target", "abs(phi-0.9)<0.3", "--speedup", "1e4", "-o", fit),
            List.of("fes", run, "--from", "hills", "--bins", "32,32", "-o", surface),
            List.of("inspect", run))
        .forEach(command -> Main.run(command.toArray(String[]::new), nowhere, nowhere, false));
  }
}
