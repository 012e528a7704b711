package org.optbias.internal.support;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what the user must be told. Each message is kept once, in the order of arrival. */
public final class Notes {
  private final Set<String> doubts = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  /** No notes. */
  public Notes() {}

  /** Notes that go on from those of an earlier step. */
  public Notes(Caveats earlier) {
    doubts.addAll(earlier.doubts());
    warnings.addAll(earlier.warnings());
    remarks.addAll(earlier.remarks());
  }

  /** Records a reason to distrust the result, with what to do about it. It is a warning too. */
  public void doubt(String message) {
    doubts.add(message);
    warn(message);
  }

  /** Records an assumption that the result rests on, or a part of the input that is left out. */
  public void warn(String message) {
    warnings.add(message);
  }

  /** Records a choice that was made for the user and that needs no action. */
  public void remark(String message) {
    remarks.add(message);
  }

  public List<String> doubts() {
    return List.copyOf(doubts);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public List<String> remarks() {
    return List.copyOf(remarks);
  }

  /** All that was recorded so far. */
  public Caveats caveats() {
    return new Caveats(doubts(), warnings(), remarks());
  }
}
