package org.optbias.internal.format.gromacs;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Words;

/** What grompp would find in a topology, as far as the files are at hand. */
public final class TopologyScan {
  private static final Pattern DIRECTIVE = Pattern.compile("\\[\\s*(\\S+?)\\s*]");

  private final Path file;
  private final List<Path> library = library();
  private final Set<String> defines;
  private final Deque<Boolean> branches = new ArrayDeque<>();
  private final Map<String, Integer> directives = new HashMap<>();
  private final Map<String, String> bondedTypes = new HashMap<>();
  private final Map<String, List<String>> atomTypes = new HashMap<>();
  private final Map<String, Integer> lastAtomLines = new HashMap<>();
  private final List<List<String>> molecules = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();
  private String directive = "";
  private List<String> molecule = new ArrayList<>();
  private String moleculeName = "";
  private int line;

  public TopologyScan(Topology topology) {
    file = topology.file();
    defines = new HashSet<>(topology.defines());
    for (; line < topology.lines().size(); line++) {
      read(topology.lines().get(line), library, 0);
    }
  }

  /** The folders in which GROMACS looks for force fields. */
  private static List<Path> library() {
    Function<String, Stream<Path>> listed =
        name ->
            Arrays.stream(System.getenv().getOrDefault(name, "").split(File.pathSeparator))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of);
    return Stream.of(
            listed.apply("GMXLIB"),
            listed.apply("GMXDATA").map(data -> data.resolve("top")),
            listed.apply("PATH").map(bin -> bin.resolve("../share/gromacs/top")),
            Stream.of(Path.of("/usr/local/gromacs/share/gromacs/top")))
        .flatMap(folders -> folders)
        .filter(Files::isDirectory)
        .toList();
  }

  private void read(String raw, List<Path> folders, int depth) {
    String text = raw.replaceFirst(";.*", "").strip();
    List<String> words = List.of(text.replaceFirst("^#\\s+", "#").split("\\s+"));
    String second = words.size() > 1 ? words.get(1) : "";
    switch (words.get(0)) {
      case "#ifdef", "#ifndef" ->
          branches.push(defines.contains(second) == words.get(0).equals("#ifdef"));
      case "#else" -> branches.push(!Objects.equals(branches.poll(), true));
      case "#endif" -> branches.poll();
      default -> {
        if (!text.isEmpty() && !branches.contains(false)) {
          Topology.included(text)
              .ifPresentOrElse(
                  name -> include(name, folders, depth), () -> accept(text, words, second));
        }
      }
    }
  }

  private void include(String name, List<Path> folders, int depth) {
    Optional<Path> found =
        Topology.find(name, folders).filter(path -> depth < Limits.INCLUDE_DEPTH);
    if (found.isEmpty()) {
      missing.add(name);
      return;
    }
    List<Path> places =
        Stream.concat(Stream.of(Folders.of(found.get())), library.stream()).toList();
    Lines.head(found.get(), Integer.MAX_VALUE).forEach(text -> read(text, places, depth + 1));
  }

  private void accept(String text, List<String> words, String second) {
    Matcher header = DIRECTIVE.matcher(text);
    if (header.matches()) {
      directive = header.group(1).toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
      directives.putIfAbsent(directive, line);
    } else if (words.get(0).equals("#define")) {
      defines.add(second);
    } else if (words.get(0).equals("#undef")) {
      defines.remove(second);
    } else if (directive.equals("atomtypes") && words.size() > 5) {
      // The particle type's letter shows which optional columns there are.
      boolean named =
          words.get(5).matches("[A-Za-z]")
              || (!words.get(3).matches("[A-Za-z]") && !second.matches("-?\\d+"));
      bondedTypes.put(words.get(0), named ? second : words.get(0));
    } else if (directive.equals("moleculetype")) {
      moleculeName = words.get(0);
      molecule = new ArrayList<>();
      atomTypes.put(moleculeName, molecule);
    } else if (directive.equals("atoms")) {
      molecule.add(second);
      lastAtomLines.put(moleculeName, line);
    } else if (directive.equals("molecules") && second.matches("\\d{1,9}")) {
      molecules.add(words);
    }
  }

  /** The line after the atoms of the system's first molecule that has at least that many. */
  public Optional<Integer> lineAfterAtoms(int fewest) {
    return molecules.stream()
        .filter(entry -> Integer.parseInt(entry.get(1)) > 0)
        .map(entry -> entry.get(0))
        .filter(name -> atomTypes.getOrDefault(name, List.of()).size() >= fewest)
        .findFirst()
        .map(lastAtomLines::get)
        .map(last -> last + 1);
  }

  /** The included files that were not found. */
  public List<String> missing() {
    return missing;
  }

  /** Whether the force field's folder was found, so that a missing file is really missing. */
  public boolean hasForceField() {
    return directives.containsKey("defaults");
  }

  /**
   * The line at which a directive first appears, or is included; -1 if never. It has no
   * underscores.
   */
  public int lineOf(String name) {
    return directives.getOrDefault(name, -1);
  }

  /**
   * The type by which bonded parameters are looked up for an atom of the system, counted from 1.
   */
  public String bondedType(int atom) {
    long before = 0;
    for (List<String> entry : molecules) {
      List<String> types = atomTypes.get(entry.get(0));
      if (types == null) {
        throw new InputException(
            file
                + ": the molecule "
                + Words.quote(entry.get(0))
                + " is defined in a file that is not at hand; set GMXLIB to the folder of the force"
                + " fields");
      }
      long count = (long) types.size() * Integer.parseInt(entry.get(1));
      if (atom <= before + count) {
        String type = types.get((int) ((atom - 1 - before) % types.size()));
        return bondedTypes.getOrDefault(type, type);
      }
      before += count;
    }
    throw new InputException(
        file
            + ": has "
            + before
            + " atoms, but the CVs use atom "
            + atom
            + "; give the topology of the fitted system");
  }
}
