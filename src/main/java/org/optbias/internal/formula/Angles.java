package org.optbias.internal.formula;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.optbias.InputException;
import org.optbias.internal.support.Words;

/** Catches degrees where radians are meant, and the reverse. */
public final class Angles {
  private static final double TURN = 2 * Math.PI;

  /** A bounded angle ends within a turn of zero, and its grid has a margin beyond that. */
  private static final double WIDEST = 1.5 * TURN;

  /** What keeps the unit of its operands. */
  private static final Set<String> KEEPING_UNIT =
      Set.of(Syntax.CV, Syntax.NUMBER, Syntax.NEGATION, "+", "-", "abs", "hypot", "min", "max");

  /** What needs its operands in one unit. */
  private static final Set<String> MATCHING =
      Set.of("+", "-", "<", "<=", ">", ">=", "==", "!=", Syntax.WITHIN);

  private final List<? extends Variable> cvs;
  private final Set<String> named = new LinkedHashSet<>();
  private final Set<Syntax> inDegrees = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The angles of one formula on these CVs. */
  Angles(List<? extends Variable> cvs) {
    this.cvs = cvs;
  }

  /** Whether a CV has the period of an angle in radians: a turn, or a half to a sixth of one. */
  public static boolean isPeriodicAngle(Variable cv) {
    double folds = TURN / cv.length();
    return cv.periodic() && folds < 6.5 && Math.abs(folds / Math.rint(folds) - 1) < 1e-3;
  }

  /** Refuses a value in degrees for a CV whose range shows that it is not in radians. */
  public static void requireRadians(Variable cv) {
    double reach = Math.max(Math.abs(cv.min()), Math.abs(cv.max()));
    if (cv.periodic() ? !isPeriodicAngle(cv) : Double.isFinite(reach) && reach > WIDEST) {
      throw new InputException(
          "deg converts to radians, but "
              + range(cv)
              + " and so is no angle in radians; leave deg out");
    }
  }

  /**
   * Refuses a value more than a period beyond the ends of a periodic CV. Nearer ones are a usual
   * way to write an interval across the boundary.
   */
  public static void requireNear(Variable cv, double value) {
    if (cv.periodic() && (value < cv.min() - cv.length() || value > cv.max() + cv.length())) {
      String number = Words.number(value, 6);
      throw new InputException(
          range(cv)
              + (isPeriodicAngle(cv) ? " in radians, so " : ", so ")
              + number
              + " is far outside its period; "
              + (isPeriodicAngle(cv) ? "for degrees, write " + number + "deg" : "check the unit"));
    }
  }

  private static String range(Variable cv) {
    return cv.name() + " runs from " + Words.number(cv.min()) + " to " + Words.number(cv.max());
  }

  /** A number of degrees, in radians. */
  Syntax degrees(double number) {
    Syntax radians = Syntax.number(number / 180 * Math.PI);
    inDegrees.add(radians);
    return radians;
  }

  /** Whether no number was given in degrees. */
  boolean isEmpty() {
    return inDegrees.isEmpty();
  }

  /** The CVs that were found to meet a number in degrees. */
  List<String> named() {
    return List.copyOf(named);
  }

  private boolean hasDegrees(Syntax term) {
    return inDegrees.contains(term) || term.operands().stream().anyMatch(this::hasDegrees);
  }

  /** Checks each constant that is added to, or compared with, a term in the unit of a CV. */
  void check(Syntax term) {
    term.operands().forEach(this::check);
    if (!MATCHING.contains(term.operator())) {
      return;
    }
    boolean interval = term.operator().equals(Syntax.WITHIN);
    List<Syntax> sides = term.operands().subList(0, interval ? 3 : 2);
    for (Syntax subject : sides) {
      for (Syntax constant : sides) {
        if (!subject.cvs().isEmpty() && constant.cvs().isEmpty()) {
          check(term, subject, constant);
        }
      }
    }
    if (interval && hasDegrees(term) && sides.stream().anyMatch(this::isBareWholeNumber)) {
      throw new InputException("one end is in degrees and the other in radians; give both in deg");
    }
  }

  private void check(Syntax term, Syntax subject, Syntax constant) {
    if (hasDegrees(constant)) {
      if (keepsUnit(subject)) {
        for (Variable cv : subject.cvs().stream().mapToObj(cvs::get).toList()) {
          requireRadians(cv);
          named.add(cv.name());
        }
      }
    } else if (term.condition() ? isOffset(subject) : subject.operator().equals(Syntax.CV)) {
      requireNear(cvs.get(subject.cvs().nextSetBit(0)), value(constant));
    }
  }

  private static double value(Syntax constant) {
    return constant.value().at(new double[0]);
  }

  private boolean isBareWholeNumber(Syntax term) {
    return term.cvs().isEmpty() && !hasDegrees(term) && value(term) != 0 && value(term) % 1 == 0;
  }

  private static boolean keepsUnit(Syntax term) {
    return term.cvs().isEmpty()
        || (KEEPING_UNIT.contains(term.operator())
            && term.operands().stream().allMatch(Angles::keepsUnit));
  }

  /** Whether a term is one CV, or its distance from a constant, with either sign. */
  private static boolean isOffset(Syntax term) {
    return switch (term.operator()) {
      case Syntax.CV -> true;
      case Syntax.NEGATION, "abs" -> isOffset(term.operands().get(0));
      case "+", "-" ->
          term.cvs().cardinality() == 1
              && term.operands().stream()
                  .allMatch(side -> side.cvs().isEmpty() || side.operator().equals(Syntax.CV));
      default -> false;
    };
  }
}
