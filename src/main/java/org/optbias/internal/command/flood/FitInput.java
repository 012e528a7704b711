package org.optbias.internal.command.flood;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.NamedFiles;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunInput;
import org.optbias.internal.support.Notes;

/**
 * What the rungs take over from a fit's folder.
 *
 * @param actions the lines of its PLUMED input, with whatever the user filled in
 * @param files the files that those read, by name, without the bias
 * @param complete whether no line is left to fill in
 */
record FitInput(List<String> actions, Map<String, Outputs.Content> files, boolean complete) {
  static final String SCRIPT = "plumed.dat";

  private static final String TO_FILL_IN = "# FILL IN +(\\S+):.*";

  static FitInput read(Path folder, Notes notes) {
    Path script = folder.resolve(SCRIPT);
    PlumedInput input = PlumedInput.read(script, notes);
    List<String> lines = new ArrayList<>();
    Lines.head(script, Integer.MAX_VALUE).stream()
        .filter(
            line -> line.matches(TO_FILL_IN) && !input.defines(line.replaceFirst(TO_FILL_IN, "$1")))
        .forEach(lines::add);
    boolean complete = lines.isEmpty();
    Map<Path, String> names = new LinkedHashMap<>();
    for (Action action : input.actions()) {
      boolean writes = action.name().matches("PRINT|COMMITTOR|DUMP\\w+");
      // The system's loader looks in the working folder only for a path with a slash.
      String prefix = action.name().equals("LOAD") ? "./" : "";
      lines.add(
          (writes
                  ? action
                  : NamedFiles.of(action, input, file -> prefix + copyName(file, input, names))
                      .action())
              .text());
    }
    Map<String, Outputs.Content> files = new LinkedHashMap<>();
    names.forEach((file, name) -> files.put(name, RunInput.contents(file)));
    files.remove(ModelFile.BIAS_FILE);
    return new FitInput(lines, files, complete);
  }

  /** The path by which a rung's input names its copy of a file. */
  private static String copyName(Path file, PlumedInput input, Map<Path, String> names) {
    boolean beside = Folders.of(file).equals(Folders.of(input.file()));
    String plain = String.valueOf(file.getFileName()).replaceAll("[\\s{},#]", "_");
    return names.computeIfAbsent(
        file, key -> beside ? plain : "input-" + names.size() + "-" + plain);
  }

  /** Adds the input under a heading, and the files that it reads. */
  void addTo(Outputs outputs, Path folder, String... heading) {
    outputs.add(
        folder.resolve(SCRIPT),
        Outputs.Content.of(
            Stream.concat(Arrays.stream(heading).map(PlumedInput::comment), actions.stream())
                .collect(Collectors.joining("\n", "", "\n"))));
    files.forEach((name, content) -> outputs.add(folder.resolve(name), content));
  }
}
