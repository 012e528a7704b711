package org.optbias;

import java.util.List;
import org.optbias.internal.command.scan.ScanJob;

/** The optimal biases toward one target at a range of strengths. It writes them as a table. */
public final class Scan extends Result {
  /**
   * One bias, in the run's units.
   *
   * @param sigma the weight of the state cost, as a rate
   * @param lambda the least long-run cost, as a rate
   * @param occupancy the share of the time in the target
   * @param largestForce the largest force along any CV
   * @param time the mean passage time
   */
  public record Row(
      double sigma, double lambda, double occupancy, double largestForce, double time) {}

  private final List<Row> rows;

  Scan(ScanJob job) {
    super(job.outcome());
    rows =
        job.result().rows().stream()
            .map(
                row ->
                    new Row(
                        row.sigma(), row.lambda(), row.occupancy(), row.largestForce(), row.time()))
            .toList();
  }

  /** One row for each sigma, in the order in which they were given. */
  public List<Row> rows() {
    return rows;
  }
}
