package org.optbias.internal.command.export;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;

/** A fit's PLUMED input without its PRINT, for runs that work in folders just below it. */
final class RunInput {
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Path> copies = new LinkedHashMap<>();

  RunInput(PlumedInput input, Predicate<Action> wanted) {
    for (Action action : input.actions()) {
      if (wanted.test(action) && !List.of("PRINT", "COMMITTOR").contains(action.name())) {
        lines.add(
            new Action(
                    action.label(),
                    action.name(),
                    action.words().stream().map(word -> moved(word, input)).toList())
                .text());
      }
    }
  }

  /** The word, with any file that it reads named from one folder down. */
  private String moved(String word, PlumedInput input) {
    Matcher keyword = Action.FILE_KEYWORD.matcher(word);
    Optional<Path> file = keyword.matches() ? input.resolve(keyword.group(2)) : Optional.empty();
    if (file.isEmpty()) {
      return word;
    }
    String name = String.valueOf(file.get().getFileName());
    while (ExportJob.OUR_FILES.contains(name)
        || !copies.getOrDefault(name, file.get()).equals(file.get())) {
      name = "input-" + name;
    }
    copies.put(name, file.get());
    return keyword.group(1) + "=../" + name;
  }

  /** Adds {@code plumed.dat}, with more lines at its end, and the files that it reads. */
  void addTo(Outputs outputs, Path folder, List<String> more) {
    String head =
        PlumedInput.comment(
            "Written by optbias. Each run reads this from its own folder, as ../plumed.dat.");
    outputs.add(
        folder.resolve("plumed.dat"),
        Outputs.Content.of(
            Stream.of(List.of(head), lines, more)
                .flatMap(List::stream)
                .collect(Collectors.joining("\n", "", "\n"))));
    copies.forEach(
        (name, source) -> outputs.add(folder.resolve(name), out -> Files.copy(source, out)));
  }
}
