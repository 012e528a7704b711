package org.optbias.internal.hills;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;

/**
 * One bias as it grew: the hills of a METAD, with those of its restarts and walkers, or the hills
 * of all CVs of a PBMETAD.
 *
 * @param parts the terms; several only for PBMETAD, where each part has one CV
 * @param members the files that contributed, one for each walker that wrote its own
 * @param stretched false if the run applied plain Gaussians whatever its headers say
 */
public record BiasHistory(List<Kernels> parts, List<Member> members, boolean stretched) {
  /**
   * The hills that one walker wrote.
   *
   * @param hills those hills; for PBMETAD, the ones on the first CV
   * @param place each hill's index among all hills of the history
   */
  public record Member(Hills hills, int[] place) {}

  /** The history of one file, or of the consecutive parts of one run. */
  static BiasHistory single(Hills hills) {
    Member member = new Member(hills, IntStream.range(0, hills.size()).toArray());
    return new BiasHistory(List.of(Kernels.felt(hills, true)), List.of(member), true);
  }

  /** The history of walkers that share hills through files, in the order of their clocks. */
  static BiasHistory shared(List<Hills> walkers) {
    Hills all = Hills.join(walkers);
    int[] order =
        IntStream.range(0, all.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> all.clock()[i])
                    .thenComparingDouble(i -> all.time()[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] place = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      place[order[k]] = k;
    }
    List<Member> members = new ArrayList<>();
    int first = 0;
    for (Hills walker : walkers) {
      int[] own = Arrays.copyOfRange(place, first, first + walker.size());
      // Clocks count whole seconds, so a restart can put a walker's own hills out of order.
      Arrays.sort(own);
      for (int i = 0; i < own.length; i++) {
        order[own[i]] = first + i;
      }
      members.add(new Member(walker, own));
      first += walker.size();
    }
    return new BiasHistory(List.of(Kernels.felt(all.select(order), true)), members, true);
  }

  /** The history of a PBMETAD, which applies plain Gaussians whatever its header says. */
  static BiasHistory parallel(List<BiasHistory> cvs) {
    List<Kernels> parts = cvs.stream().map(cv -> cv.parts.get(0)).toList();
    return new BiasHistory(parts, cvs.get(0).members, true).withStretch(false);
  }

  /** The same history, with or without the stretch that its headers declare. */
  public BiasHistory withStretch(boolean stretch) {
    return new BiasHistory(
        parts.stream().map(part -> Kernels.felt(part.hills(), stretch)).toList(), members, stretch);
  }

  /** The same history, with each part's hills as the function gives them for its index. */
  public BiasHistory withHills(IntFunction<Hills> hills) {
    return new BiasHistory(
        IntStream.range(0, parts.size())
            .mapToObj(p -> Kernels.felt(hills.apply(p), stretched))
            .toList(),
        members,
        stretched);
  }

  /** The same history, with a change made to each part's hills. */
  public BiasHistory map(UnaryOperator<Hills> change) {
    return withHills(p -> change.apply(parts.get(p).hills()));
  }

  public boolean isParallel() {
    return parts.size() > 1;
  }

  /** Whether walkers read each other's files, at moments that no file records. */
  public boolean isFileShared() {
    return hills().clock().length > 0;
  }

  /** All hills in the order of their laying; for PBMETAD, the ones on the first CV. */
  public Hills hills() {
    return parts.get(0).hills();
  }

  public List<Axis> axes() {
    return parts.stream().flatMap(part -> part.hills().axes().stream()).toList();
  }

  public List<String> names() {
    return Axis.names(axes());
  }

  /** The number of terms. */
  public int size() {
    return parts.get(0).size();
  }

  /** The files, for messages. */
  public List<Path> files() {
    return Stream.concat(
            members.stream().map(member -> member.hills().file()),
            parts.stream().map(part -> part.hills().file()))
        .distinct()
        .toList();
  }

  /**
   * The number of terms that act just before a member's hill, and others of its moment, are laid.
   */
  int before(Member member, int hill) {
    double[] time = hills().time();
    int first = member.place()[hill];
    while (members.size() > 1 && first > 0 && time[first - 1] == time[first]) {
      first--;
    }
    return parts.get(0).position()[first];
  }

  /** The number of terms that act just after a member's hill is laid. */
  int after(Member member, int hill) {
    return parts.get(0).position()[member.place()[hill]] + 1;
  }

  /** Where the system was when a hill was laid. */
  public double[] centre(int hill) {
    return parts.stream()
        .flatMapToDouble(part -> Arrays.stream(part.hills().centre(hill)))
        .toArray();
  }

  /** The exact bias at a point after each of a rising series of numbers of terms. */
  public double[] exact(double[] point, int[] counts, double kt) {
    double[] sums = new double[parts.size()];
    double[] values = new double[counts.length];
    for (int k = 0; k < counts.length; k++) {
      for (int p = 0; p < sums.length; p++) {
        double[] own = isParallel() ? new double[] {point[p]} : point;
        sums[p] += parts.get(p).sum(own, k == 0 ? 0 : counts[k - 1], counts[k]);
      }
      values[k] = combine(sums, kt);
    }
    return values;
  }

  /** The bias from the sums of its parts: -kT ln( mean exp(-V / kT) ) for PBMETAD. */
  static double combine(double[] sums, double kt) {
    if (sums.length == 1) {
      return sums[0];
    }
    return -kt
        * (Fields.logSumExp(Fields.of(sums.length, p -> -sums[p] / kt)) - Math.log(sums.length));
  }
}
