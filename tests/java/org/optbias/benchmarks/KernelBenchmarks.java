package org.optbias.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.optbias.internal.control.GroundState;
import org.optbias.internal.control.Problem;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Filter;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.hills.HillSum;
import org.optbias.internal.hills.Hills;
import org.optbias.internal.hills.HillsReader;
import org.optbias.internal.model.PassageTimes;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.table.Table;
import org.optbias.testing.Cli;
import org.optbias.testing.Toy;

/** The warm kernels behind a fit, on the example's hills and on grids of the usual sizes. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmarks {
  private final Grid torus =
      new Grid(
          List.of(Axis.periodic("phi", "-pi", "pi"), Axis.periodic("psi", "-pi", "pi")), 256, 256);
  private final Filter filter = Filter.gaussian(torus, new double[] {4, 4});
  private final double[] field = Fields.of(torus.size(), Math::sin);
  private Hills hills;
  private Problem problem;

  @Setup
  public void prepare() {
    Table table = PlumedTableReader.read(Cli.EXAMPLE.resolve("HILLS.gz"), new Notes());
    hills = HillsReader.read(table, table::axis, new Notes());
    problem = Toy.named("three-hole").exact(4, 104);
  }

  @Benchmark
  public Table readColvar() {
    return PlumedTableReader.read(Cli.EXAMPLE.resolve("COLVAR.gz"), new Notes());
  }

  @Benchmark
  public Tabulated sumHills() {
    return HillSum.of(hills, torus, 0, hills.size(), Progress.NONE);
  }

  @Benchmark
  public double[] smooth() {
    return filter.apply(field);
  }

  @Benchmark
  public PassageTimes eliminate() {
    return problem.passageTimes();
  }

  @Benchmark
  public GroundState groundState() {
    return GroundState.of(problem.generator(), problem.cost(), 0.7);
  }
}
