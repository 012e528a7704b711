package org.optbias.internal.hills;

import java.nio.file.Path;
import org.optbias.InputException;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** The profile of a hill, as its file's {@code kerneltype} declares it. */
enum Shape {
  /** No kerneltype: written by PLUMED 2.4 or older, and cut off at the reach. */
  UNNAMED,
  /** {@code gaussian}: written by 2.5 to 2.7, and cut off at the reach. */
  TRUNCATED,
  /** {@code stretched-gaussian}: from 2.8 on, lowered and rescaled to end at zero. */
  STRETCHED;

  /** The exponent at which a hill ends. */
  static final double CUTOFF = 6.25;

  /** The distance at which a hill ends, in standard deviations. */
  static final double REACH = Math.sqrt(2 * CUTOFF);

  /** The factor A in the stretched profile A exp(-q) + 1 - A. */
  static final double STRETCH = 1 / (1 - Math.exp(-CUTOFF));

  /** The shape as a number, so that it can be a column of hills like any other. */
  double code() {
    return this == UNNAMED ? 0 : this == TRUNCATED ? 1 : 2;
  }

  static Shape ofCode(double code) {
    return code == 0 ? UNNAMED : code == 1 ? TRUNCATED : STRETCHED;
  }

  static Shape of(Block block, Path file) {
    String type = block.constants().getOrDefault("kerneltype", "");
    return switch (type) {
      case "" -> UNNAMED;
      case "gaussian", "truncated-gaussian" -> TRUNCATED;
      case "stretched-gaussian" -> STRETCHED;
      default ->
          throw new InputException(
              file
                  + ", above line "
                  + block.line()
                  + ": the kerneltype "
                  + Words.quote(type)
                  + " is not one that METAD writes; use gaussian or stretched-gaussian");
    };
  }
}
