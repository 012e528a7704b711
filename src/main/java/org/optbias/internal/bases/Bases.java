package org.optbias.internal.bases;

import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import org.optbias.InputException;
import org.optbias.internal.control.Basis;
import org.optbias.internal.support.Words;

/** The bases by name. */
public final class Bases {
  /** The name of the default. */
  public static final String GRID = "grid";

  private static final Map<String, Function<BasisInput, Basis>> ALL =
      Map.of(
          GRID,
          input -> Basis.grid(input.problem()),
          "spline",
          Splines::basis,
          "fourier",
          FourierFeatures::basis,
          "neural",
          NeuralBasis::new,
          "fem",
          FiniteElements::basis);

  private Bases() {}

  /** The maker of the basis with that name. */
  public static Function<BasisInput, Basis> named(String name) {
    Function<BasisInput, Basis> maker = ALL.get(name);
    if (maker == null) {
      throw new InputException(
          "unknown basis "
              + Words.quote(name)
              + "; choose from "
              + Words.list(new TreeSet<>(ALL.keySet())));
    }
    return maker;
  }
}
