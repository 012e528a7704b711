package org.optbias.internal.support;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what the user must be told. Each message is kept once, in the order of arrival. */
public final class Notes {
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> remarks = new LinkedHashSet<>();

  /** Records a reason to distrust the result, or an assumption that it rests on. */
  public void warn(String message) {
    warnings.add(message);
  }

  /** Records a choice that was made for the user and that needs no action. */
  public void remark(String message) {
    remarks.add(message);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public List<String> remarks() {
    return List.copyOf(remarks);
  }
}
