package org.optbias.internal.support;

import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * How messages name settings: as the methods of the library, unless the caller has terms of its
 * own. Like a locale, they hold for a thread and for the threads that it starts.
 */
public final class Terms {
  private static final Terms JAVA =
      new Terms((setting, value) -> setting.method() + "(" + value + ")");

  private static final ThreadLocal<@Nullable Terms> CURRENT = new InheritableThreadLocal<>();

  private final BiFunction<Setting, String, String> names;

  /** Terms with a name for each setting and its value, which may be empty. */
  public Terms(BiFunction<Setting, String, String> names) {
    this.names = names;
  }

  static Terms current() {
    return Objects.requireNonNullElse(CURRENT.get(), JAVA);
  }

  String name(Setting setting, String value) {
    return names.apply(setting, value);
  }

  /** Does work whose messages are in these terms. */
  public void use(Runnable work) {
    Terms before = current();
    CURRENT.set(this);
    try {
      work.run();
    } finally {
      CURRENT.set(before);
    }
  }
}
