package org.optbias.internal.live;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a walker is doing. The order is that of the protocol and of the action's component. */
enum Phase {
  WAITING,
  EXPLORING,
  TOWARD,
  BACK;

  private static final List<Phase> ALL = List.of(values());

  /** The phase with that number; null if there is none. */
  static @Nullable Phase of(int code) {
    return code < ALL.size() ? ALL.get(code) : null;
  }

  int code() {
    return ALL.indexOf(this);
  }

  boolean drives() {
    return this == TOWARD || this == BACK;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
