package org.optbias.internal.format.plumed;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.formula.Expression;

/** Finds the CVs of a PLUMED input that are a distance, an angle or a torsion of real atoms. */
public final class PlainCvs {
  private static final List<String> ACTIONS = List.of("DISTANCE", "ANGLE", "TORSION");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");
  private static final Pattern SHORTCUT = Pattern.compile("@(\\w+)-(\\d{1,9})");

  private PlainCvs() {}

  /** The CV of that name in an input; empty if it is anything else. */
  public static Optional<Coordinate> of(String name, PlumedInput input, Structure structure) {
    Action action = input.labelled(name).orElse(null);
    int kind = action == null ? -1 : ACTIONS.indexOf(action.name());
    if (action == null
        || kind < 0
        || !action.words().stream().allMatch(word -> word.matches("(?is)ATOMS=.*|NOPBC"))) {
      return Optional.empty();
    }
    List<Integer> atoms =
        action.list("ATOMS").stream()
            .flatMap(entry -> atoms(entry, input, structure).stream())
            .toList();
    if (atoms.size() != kind + 2 || atoms.contains(0)) {
      return Optional.empty();
    }
    if (Collections.max(atoms) > structure.atoms().size()) {
      throw new InputException(
          structure.file()
              + ": has "
              + structure.atoms().size()
              + " atoms, but "
              + name
              + " uses atom "
              + Collections.max(atoms)
              + "; give the structure of the fitted system");
    }
    return Optional.of(
        new Coordinate(atoms, !action.hasFlag("NOPBC"), kind == 0 ? lengthUnit(input) : 1));
  }

  /** The atoms that an entry of ATOMS names, with 0 for one that is unknown. */
  private static List<Integer> atoms(String entry, PlumedInput input, Structure structure) {
    Matcher range = RANGE.matcher(entry);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      return IntStream.rangeClosed(
              first, range.group(2) == null ? first : Integer.parseInt(range.group(2)))
          .limit(5)
          .boxed()
          .toList();
    }
    Matcher shortcut = SHORTCUT.matcher(entry);
    Optional<Path> reference =
        input.named("MOLINFO").stream()
            .flatMap(action -> action.list("STRUCTURE").stream())
            .findFirst()
            .flatMap(input::resolve)
            .filter(Structure::isPdb);
    if (!shortcut.matches() || reference.isEmpty()) {
      return List.of(0);
    }
    // MOLINFO's file may hold only a part of the system, so its numbers count only where the names
    // agree.
    Structure named = Structure.read(reference.get());
    int residue = Integer.parseInt(shortcut.group(2));
    IntUnaryOperator checked =
        atom ->
            atom > 0
                    && atom <= structure.atoms().size()
                    && structure
                        .atoms()
                        .get(atom - 1)
                        .name()
                        .equals(named.atoms().get(atom - 1).name())
                ? atom
                : 0;
    IntStream found =
        switch (shortcut.group(1)) {
          case "phi" ->
              IntStream.of(
                  named.find(residue - 1, "C"),
                  named.find(residue, "N"),
                  named.find(residue, "CA"),
                  named.find(residue, "C"));
          case "psi" ->
              IntStream.of(
                  named.find(residue, "N"),
                  named.find(residue, "CA"),
                  named.find(residue, "C"),
                  named.find(residue + 1, "N"));
          default -> IntStream.of(named.find(residue, shortcut.group(1)));
        };
    return found.map(checked).boxed().toList();
  }

  private static double lengthUnit(PlumedInput input) {
    String unit = input.lengthUnit();
    return switch (unit) {
      case "nm" -> 1;
      case "A" -> 0.1;
      case "um" -> 1000;
      case "Bohr" -> 0.052917721067;
      default -> Expression.constant(unit);
    };
  }
}
