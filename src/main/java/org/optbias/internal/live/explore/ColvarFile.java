package org.optbias.internal.live.explore;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.optbias.internal.grid.Spline;
import org.optbias.internal.live.protocol.Plan;
import org.optbias.internal.live.protocol.Sample;
import org.optbias.internal.live.protocol.SimulatedSystem;
import org.optbias.internal.live.state.Batch;
import org.optbias.internal.live.state.Journal;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.reweight.ServedTable;
import org.optbias.internal.table.TableWriter;

/** Writes every stored sample as a COLVAR, walker by walker, straight from the journal. */
public final class ColvarFile {
  public static final String FILE = "COLVAR";

  private final ServerState.Snapshot state;
  private final Set<Integer> weighted;
  private final Spline logWeight;
  private final int cvs;

  public ColvarFile(ServerState.Snapshot state, LiveSettings settings) {
    this.state = state;
    int first = ExploredModel.firstPlan(state, settings);
    weighted =
        state.plans().stream()
            .skip(first)
            .filter(plan -> !plan.drives())
            .map(Plan::id)
            .collect(Collectors.toSet());
    logWeight = new WhamWindows(state, first).logWeight();
    cvs = state.setup().grid().dimension();
  }

  public void write(OutputStream out, Path journal) throws IOException {
    SimulatedSystem system = state.setup().system();
    TableWriter writer =
        new TableWriter(
            out,
            false,
            ServedTable.fields(system.axes()),
            ServedHeader.constants(system.axes(), system.kt(), system.units()));
    double[] row = new double[cvs + 6];
    double[] gradient = new double[cvs];
    boolean any = false;
    boolean counted = false;
    try (RandomAccessFile source = new RandomAccessFile(journal.toFile(), "r")) {
      for (WalkerHistory.State walker : state.walkers()) {
        boolean begins = true;
        for (long position : positions(source, walker.head())) {
          for (Sample sample :
              Batch.read(Journal.read(source, position, Integer.MAX_VALUE).skipBytes(1), cvs)
                  .samples()) {
            boolean counts = weighted.contains(sample.plan());
            if (any && (begins || counts != counted || sample.has(Sample.BROKEN))) {
              writer.repeatHeader();
            }
            any = true;
            begins = false;
            counted = counts;
            row[0] = sample.step() * walker.timestep();
            System.arraycopy(sample.point(), 0, row, 1, cvs);
            row[cvs + 1] = sample.bias();
            row[cvs + 3] =
                counts ? logWeight.evaluate(sample.point(), gradient) : ServedTable.NO_WEIGHT;
            row[cvs + 2] = counts ? sample.bias() - system.kt() * row[cvs + 3] : 0;
            row[cvs + 4] = walker.number();
            row[cvs + 5] = sample.phase().code();
            writer.row(row);
          }
        }
      }
    }
    writer.finish();
  }

  /** Each batch starts with the position of the one before. */
  private static long[] positions(RandomAccessFile source, long head) throws IOException {
    LongStream.Builder chain = LongStream.builder();
    for (long position = head; position != 0; ) {
      chain.add(position);
      ByteBuf opening = Journal.read(source, position, 1 + Long.BYTES);
      position = opening.skipBytes(1).readLong();
    }
    return chain.build().sorted().toArray();
  }
}
