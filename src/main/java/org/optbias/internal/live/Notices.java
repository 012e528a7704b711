package org.optbias.internal.live;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Tells the user what happens, and remembers the latest warning on each subject. */
final class Notices {
  private final Consumer<String> events;
  private final Map<String, String> warnings = new LinkedHashMap<>();

  Notices(Consumer<String> events) {
    this.events = events;
  }

  void tell(String line) {
    events.accept(line);
  }

  /** Tells a warning unless it is the standing one on its subject. */
  void warn(String subject, String text) {
    boolean news;
    synchronized (this) {
      news = !text.equals(warnings.put(subject, text));
    }
    if (news) {
      tell("warning: " + text);
    }
  }

  synchronized void withdraw(String subject) {
    warnings.remove(subject);
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
