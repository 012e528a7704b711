package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.hills.Timeline;
import org.optbias.internal.read.ServedHeader;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * One trajectory and what biased it.
 *
 * @param table its rows
 * @param input the PLUMED input that wrote it, if known
 * @param timelines the hills that acted on it, one entry for each METAD or PBMETAD
 * @param logWeight a column that already holds its log weights
 */
public record Walker(
    Table table,
    @Nullable PlumedInput input,
    List<Timeline> timelines,
    @Nullable String logWeight) {

  public Path file() {
    return table.file();
  }

  Walker withTimelines(List<Timeline> others) {
    return new Walker(table, input, others, logWeight);
  }

  /** The loaded columns that can be CVs. */
  public List<String> cvColumns() {
    return possibleCvs(
        table.first().columns().keySet().stream().filter(name -> table.hasAll(List.of(name))));
  }

  /** The printed columns that can be CVs, loaded or not. */
  public List<String> printedCvs() {
    return possibleCvs(table.fields().stream());
  }

  /** All but time, weights and the components of biases. */
  private List<String> possibleCvs(Stream<String> names) {
    List<String> labels = biasLabels();
    boolean ours = table.fields().containsAll(ReweightedTable.WEIGHT_COLUMNS);
    return names
        .filter(name -> !name.equals(Block.TIME) && !name.equals(logWeight))
        .filter(name -> !(ours && ReweightedTable.WEIGHT_COLUMNS.contains(name)))
        .filter(name -> labels.stream().noneMatch(label -> name.startsWith(label + ".")))
        .filter(name -> !(ours && name.startsWith(ServedHeader.PREFIX)))
        .filter(name -> !name.matches(".*(\\.(rct|force2|work)|_bias)"))
        .toList();
  }

  /** The labels of the biases that the table prints. */
  public List<String> biasLabels() {
    return BiasColumns.labels(table.fields());
  }

  /** For a refusal, the advice that fits a table which its input does not print; else nothing. */
  String ifNotPrinted() {
    boolean printed =
        input == null
            || timelines.stream().anyMatch(timeline -> timeline.file().equals(file()))
            || input.named("PRINT").stream()
                .anyMatch(print -> HillsAction.isAmong(file(), print.list("FILE")));
    return printed
        ? ""
        : ". No PRINT of the input names this file; if it is not the run's own table, list the"
            + " run's files in place of the folder";
  }

  /** The action with this label in the walker's input. */
  Optional<Action> action(String label) {
    return input == null ? Optional.empty() : input.labelled(label);
  }

  /** The biases in the walker's input. */
  List<Action> declaredBiases() {
    return input == null ? List.of() : input.biases();
  }
}
