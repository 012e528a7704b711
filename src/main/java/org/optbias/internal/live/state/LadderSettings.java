package org.optbias.internal.live.state;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Units;
import org.optbias.internal.support.Setting;

/**
 * What the user wants of a server that climbs a flooding ladder.
 *
 * @param passages the arrivals that complete a rung
 * @param rest the least rest between two passages, as typed; null for none
 */
public record LadderSettings(int passages, @Nullable String rest) {
  /** This many arrivals give a rung's time to a quarter, which is enough to set its rest by. */
  public static final int FEWEST_PASSAGES = 20;

  /** So that ten rungs and their ways back stay within {@link ServerState#MOST_PASSAGES}. */
  public static final int MOST_PASSAGES = 20_000;

  /** The least rest in the walkers' units. */
  public double leastRest(Units units) {
    return units.span(Setting.REST.toString(), rest, 0);
  }
}
