package org.optbias;

import java.nio.file.Path;
import java.util.List;
import org.optbias.internal.command.passages.PassagesJob;
import org.optbias.internal.dynamics.FirstPassages;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.Comparison;
import org.optbias.internal.passage.Correction;
import org.optbias.internal.passage.RealEnsemble;
import org.optbias.internal.passage.RealPassage;

/**
 * First passages of real runs, against a model. Times are in the run's units. Where the runs felt
 * several biases, the times are those under the gentlest, and {@link #groups} has all.
 */
public final class ObservedPassages extends Result {
  private final Comparison result;

  /** The runs under one bias. */
  public static final class Group {
    private final RealEnsemble runs;

    private Group(RealEnsemble runs) {
      this.runs = runs;
    }

    /** The table of each run. */
    public List<Path> files() {
      return runs.runs().stream().map(RealPassage::file).toList();
    }

    /** The time of each run, to its arrival or its end. */
    public double[] times() {
      return runs.runs().stream().mapToDouble(RealPassage::time).toArray();
    }

    /** For each run, whether it ended before the target. */
    public boolean[] censored() {
      return Fields.where(runs.runs().size(), k -> runs.runs().get(k).censored());
    }

    /** The mean first passage time, censoring included; NaN if nothing arrived. */
    public Measurement meanTime() {
      FirstPassages passages = runs.passages();
      return new Measurement(passages.mean(), passages.error());
    }

    /** The mean of the model's times from the runs' first frames. */
    public double predictedTime() {
      return runs.meanPrediction();
    }
  }

  ObservedPassages(PassagesJob job) {
    super(job.outcome());
    result = job.result();
  }

  /** The runs under each bias, the gentlest first. */
  public List<Group> groups() {
    return result.ensembles().stream().map(Group::new).toList();
  }

  /** The time of each run, to its arrival or its end. */
  public double[] times() {
    return groups().get(0).times();
  }

  /** For each run, whether it ended before the target. */
  public boolean[] censored() {
    return groups().get(0).censored();
  }

  /** The mean first passage time, censoring included; NaN if nothing arrived. */
  public Measurement meanTime() {
    return groups().get(0).meanTime();
  }

  /** The real time over the predicted one, pooled over the biases if they agree. */
  public Measurement clockFactor() {
    return new Measurement(result.clock().factor(), result.clock().error());
  }

  /**
   * The model's unbiased passage time times the clock factor. It can be off twofold, far more than
   * its error, and so is no measured rate.
   */
  public Measurement calibratedTime() {
    return result.calibrated();
  }

  /**
   * The passage time to ask of a fit, so that real runs take the wanted time; NaN if the runs
   * cannot tell, or if no bias gives it.
   */
  public double suggestedPassageTime() {
    return result.correction().map(Correction::asked).orElse(Double.NaN);
  }
}
