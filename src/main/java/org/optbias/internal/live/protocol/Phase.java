package org.optbias.internal.live.protocol;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a walker is doing. The order is that of the protocol and of the action's component. */
public enum Phase {
  WAITING,
  EXPLORING,
  TOWARD,
  BACK;

  private static final List<Phase> ALL = List.of(values());

  /** The phase with that number; null if there is none. */
  static @Nullable Phase of(int code) {
    return code < ALL.size() ? ALL.get(code) : null;
  }

  public int code() {
    return ALL.indexOf(this);
  }

  public boolean drives() {
    return this == TOWARD || this == BACK;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
