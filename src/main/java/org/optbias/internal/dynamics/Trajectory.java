package org.optbias.internal.dynamics;

/** One trajectory from a problem's start, frame by frame. */
public final class Trajectory {
  private final Langevin dynamics;
  private final Swarm swarm;
  private final double[] point;
  private final int stride;
  private final long longest;
  private long steps;

  private Trajectory(
      Langevin dynamics,
      boolean absorbing,
      long seed,
      long stream,
      double interval,
      double duration) {
    this.dynamics = dynamics;
    point = dynamics.problem().start();
    swarm = new Swarm(dynamics, absorbing, dynamics.openCells(absorbing));
    swarm.add(point, Noise.stream(seed, stream));
    stride = (int) Math.max(1, Math.rint(interval / dynamics.step()));
    longest = (long) Math.floor(duration / dynamics.step() + 1e-9);
  }

  /** The path of the passage with that number in a {@link PassageEnsemble} of the same seed. */
  public static Trajectory passage(
      Langevin dynamics, long seed, int index, double interval, double horizon) {
    return new Trajectory(dynamics, true, seed, index, interval, horizon);
  }

  /** A path that the target does not stop. */
  public static Trajectory unstopped(
      Langevin dynamics, long seed, double interval, double duration) {
    return new Trajectory(dynamics, false, seed, Integer.MAX_VALUE, interval, duration);
  }

  /** Moves to the next frame, if there is one. An arrival is a frame, whenever it happens. */
  public boolean next() {
    if (swarm.hasArrived(0) || steps >= longest) {
      return false;
    }
    steps += swarm.advance((int) Math.min(stride, longest - steps));
    swarm.locate(0, point);
    return true;
  }

  public double time() {
    return swarm.hasArrived(0) ? dynamics.arrivalTime(steps) : (double) steps * dynamics.step();
  }

  /** The CVs at this frame. The array is used again for the next. */
  public double[] point() {
    return point;
  }
}
