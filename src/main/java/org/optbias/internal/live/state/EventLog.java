package org.optbias.internal.live.state;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.optbias.internal.live.protocol.Protocol;

/** Tells the user what happens, and remembers the latest warning on each subject. */
public final class EventLog {
  private final Consumer<String> events;
  private final Map<String, String> warnings = new LinkedHashMap<>();
  private final Set<Integer> refusals = new HashSet<>();

  public EventLog(Consumer<String> events) {
    this.events = events;
  }

  public void tell(String line) {
    events.accept(line);
  }

  /** Tells a warning unless it is the standing one on its subject. */
  public void warn(String subject, String text) {
    boolean news;
    synchronized (this) {
      news = !text.equals(warnings.put(subject, text));
    }
    if (news) {
      tell("warning: " + text);
    }
  }

  /** Warns of a refused walker once, however often it tries again. */
  public void refused(String walker, String reason) {
    String text = "Refused the walker " + walker + ": " + reason + ".";
    boolean news;
    synchronized (this) {
      news = refusals.size() < Protocol.MOST_WALKERS && refusals.add(text.hashCode());
    }
    if (news) {
      warn("refusal", text);
    }
  }

  public synchronized void withdraw(String subject) {
    warnings.remove(subject);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
