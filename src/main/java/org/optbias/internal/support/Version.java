package org.optbias.internal.support;

import java.util.Objects;

/** The version of this program. */
public final class Version {
  private Version() {}

  /** The name and the version, from the jar's manifest. */
  public static String text() {
    return "optbias "
        + Objects.requireNonNullElse(
            Version.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }
}
