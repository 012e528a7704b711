package org.optbias.internal.support;

import java.util.List;

/**
 * What the user must be told about a result.
 *
 * @param doubts the reasons to distrust it, each with what to do
 * @param warnings those, and the assumptions that it rests on
 * @param remarks the choices that were made for the user and that need no action
 */
public record Caveats(List<String> doubts, List<String> warnings, List<String> remarks) {
  /** The result's verdict: {@code sound}, or {@code doubtful} if there is any doubt. */
  public String verdict() {
    return doubts.isEmpty() ? "sound" : "doubtful";
  }
}
