package org.optbias.internal.format.gromacs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.numerics.Matrices;

/**
 * The first frame of a .gro or .pdb file. Lengths are in nm.
 *
 * @param file where it was read
 * @param atoms its atoms in order
 * @param box the three box vectors; zero if it has none
 */
public record Structure(Path file, List<Atom> atoms, double[][] box) {

  /**
   * An atom.
   *
   * @param residue its residue's number
   * @param name its name
   * @param position where it is
   */
  public record Atom(int residue, String name, double[] position) {}

  public static Structure read(Path file) {
    boolean pdb = isPdb(file);
    if (!pdb && !file.toString().toLowerCase(Locale.ROOT).endsWith(".gro")) {
      throw new InputException(
          file + ": the structure must be a .gro or .pdb file; convert it with gmx editconf");
    }
    List<String> lines = Lines.head(file, Integer.MAX_VALUE);
    List<Atom> atoms = new ArrayList<>();
    double[][] box = new double[3][3];
    int at = 0;
    try {
      if (pdb) {
        for (; at < lines.size() && !lines.get(at).startsWith("END"); at++) {
          readPdbLine(lines.get(at), atoms, box);
        }
      } else {
        at = 1;
        int count = Integer.parseInt(lines.get(at++).strip());
        for (; atoms.size() < count; at++) {
          atoms.add(groAtom(lines.get(at)));
        }
        readGroBox(lines.get(at), box);
      }
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InputException(
          file
              + ", line "
              + (at + 1)
              + ": is missing, or not in the format's fixed columns; write the file again with gmx"
              + " editconf",
          e);
    }
    if (atoms.isEmpty()) {
      throw new InputException(
          file + ": has no atoms; give the structure that the runs start from");
    }
    return new Structure(file, atoms, box);
  }

  public static boolean isPdb(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".pdb");
  }

  private static Atom groAtom(String line) {
    // The columns are as wide as the distance between their decimal points.
    int point = line.indexOf('.', 20);
    int width = line.indexOf('.', point + 1) - point;
    return new Atom(
        Integer.parseInt(line.substring(0, 5).strip()),
        line.substring(10, 15).strip(),
        Fields.of(
            3, d -> Double.parseDouble(line.substring(20 + d * width, 20 + (d + 1) * width))));
  }

  private static void readGroBox(String line, double[][] box) {
    int[][] places = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 0}, {1, 2}, {2, 0}, {2, 1}};
    String[] words = line.strip().split("\\s+", -1);
    for (int k = 0; k < Math.max(3, words.length); k++) {
      box[places[k][0]][places[k][1]] = Double.parseDouble(words[k]);
    }
  }

  private static void readPdbLine(String line, List<Atom> atoms, double[][] box) {
    if (line.startsWith("ATOM") || line.startsWith("HETATM")) {
      atoms.add(
          new Atom(
              Integer.parseInt(line.substring(22, 26).strip()),
              line.substring(12, 16).strip(),
              Fields.of(3, d -> Double.parseDouble(line.substring(30 + 8 * d, 38 + 8 * d)) / 10)));
    } else if (line.startsWith("CRYST1")) {
      double[] sides =
          Fields.of(3, d -> Double.parseDouble(line.substring(6 + 9 * d, 15 + 9 * d)) / 10);
      double[] cosines =
          Fields.of(
              3,
              d ->
                  Math.cos(
                      Math.toRadians(Double.parseDouble(line.substring(33 + 7 * d, 40 + 7 * d)))));
      // A cell of 1 Angstrom is the format's way of having none.
      if (sides[0] > 0.11) {
        System.arraycopy(
            Matrices.cholesky(
                Matrices.of(3, (i, j) -> sides[i] * sides[j] * (i == j ? 1 : cosines[3 - i - j]))),
            0,
            box,
            0,
            3);
      }
    }
  }

  /** The vector from one atom to another, counted from 1; by the nearest image if periodic. */
  double[] between(int from, int to, boolean periodic) {
    double[] vector = Fields.difference(atoms.get(to - 1).position, atoms.get(from - 1).position);
    if (!periodic || !(box[0][0] * box[1][1] * box[2][2] > 0)) {
      return vector;
    }
    for (int d = 2; d >= 0; d--) {
      Fields.add(vector, Fields.scaled(box[d], -Math.rint(vector[d] / box[d][d])));
    }
    // In a skewed box, the nearest image may be a neighbour of that one.
    double[] nearest = vector;
    for (int shift = 0; shift < 27; shift++) {
      double[] image = vector.clone();
      for (int d = 0, rest = shift; d < 3; d++, rest /= 3) {
        Fields.add(image, Fields.scaled(box[d], rest % 3 - 1));
      }
      nearest = Fields.dot(image, image) < Fields.dot(nearest, nearest) ? image : nearest;
    }
    return nearest;
  }

  /** The number of the only atom with that name in that residue; 0 if there is not just one. */
  public int find(int residue, String name) {
    int[] found =
        IntStream.range(0, atoms.size())
            .filter(k -> atoms.get(k).residue == residue && atoms.get(k).name.equals(name))
            .toArray();
    return found.length == 1 ? found[0] + 1 : 0;
  }

  /** A length that no two atoms are apart by. */
  public double diameter() {
    double extent =
        Fields.sum(
            Fields.of(
                3,
                d ->
                    atoms.stream().mapToDouble(atom -> atom.position[d]).max().orElseThrow()
                        - atoms.stream()
                            .mapToDouble(atom -> atom.position[d])
                            .min()
                            .orElseThrow()));
    return Math.max(extent, box[0][0] + box[1][1] + box[2][2]);
  }
}
