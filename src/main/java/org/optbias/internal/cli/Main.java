package org.optbias.internal.cli;

import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.optbias.InputException;
import org.optbias.internal.files.FileLog;
import org.optbias.internal.support.Cleanup;
import org.optbias.internal.support.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/**
 * The {@code optbias} command. Exit status: 0 done, 2 bad usage or input, 130 interrupted, 1
 * anything else.
 */
@Command(
    name = "optbias",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionLine.class,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpWidth = 100,
    description =
        "Turns a metadynamics run into the gentlest PLUMED bias that reaches a target state.")
public final class Main {
  /** Reads the version from the jar. */
  static final class VersionLine implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Version.text()};
    }
  }

  /** The status that a shell gives a process that Ctrl-C has ended. */
  private static final int INTERRUPTED = 130;

  private Main() {}

  /** Runs a command and exits. */
  public static void main(String[] args) {
    // From Java 24 on, Netty's use of Unsafe would print warnings.
    System.setProperty("io.netty.noUnsafe", "true");
    int status = run(args, writer(System.out), writer(System.err), ProgressBar.isWanted());
    // After a signal the process ends by itself, with that signal's status.
    if (!isExiting()) {
      System.exit(status);
    }
  }

  /** Whether a signal is ending the process. What fails from then on is no news to the user. */
  private static boolean isExiting() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }

  /** Runs a command and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err, boolean showProgress) {
    Terminal terminal = new Terminal(args, out, err, showProgress);
    boolean debug = Arrays.asList(args).contains("--debug");
    Cleanup bar = new Cleanup(() -> terminal.progress().ifPresent(ProgressBar::clear));
    try (bar) {
      CommandLine line = parser(args, terminal).setOut(out).setErr(err);
      CommandLine.ParseResult parsed = line.parseArgs(args);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(err);
        return 2;
      }
      Runnable command = (Runnable) parsed.subcommand().commandSpec().userObject();
      FileLog files = new FileLog();
      Flags.TERMS.use(() -> files.record(command));
      files.notes().forEach(note -> terminal.tell("note: " + note));
      return 0;
    } catch (ParameterException e) {
      String hint =
          e instanceof CommandLine.UnmatchedArgumentException unmatched
                  && !unmatched.getSuggestions().isEmpty()
              ? "did you mean " + unmatched.getSuggestions().get(0) + "? See"
              : "see";
      return terminal.fail(
          2,
          e.getMessage()
              + "; "
              + hint
              + " '"
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help'",
          e,
          debug);
    } catch (CancellationException e) {
      return INTERRUPTED;
    } catch (InputException e) {
      return isExiting() ? INTERRUPTED : terminal.fail(2, String.valueOf(e.getMessage()), e, debug);
    } catch (OutOfMemoryError e) {
      return terminal.fail(
          1,
          "out of memory; allow more with OPTBIAS_JAVA_OPTIONS=-Xmx8g, or use fewer --bins",
          e,
          debug);
    } catch (RuntimeException | StackOverflowError e) {
      return isExiting()
          ? INTERRUPTED
          : terminal.fail(
              1,
              "a fault in optbias itself (" + e + "); please report it with the output of --debug",
              e,
              debug);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Only the named command is set up, since reading all commands' options delays the start. */
  private static CommandLine parser(String[] args, Terminal terminal) {
    Map<String, Supplier<Runnable>> commands = new LinkedHashMap<>();
    commands.put("fit", () -> new FitCommand(terminal));
    commands.put("inspect", () -> new InspectCommand(terminal));
    commands.put("reweight", () -> new ReweightCommand(terminal));
    commands.put("fes", () -> new FesCommand(terminal));
    commands.put("kinetics", () -> new KineticsCommand(terminal));
    commands.put("scan", () -> new ScanCommand(terminal));
    commands.put("cvs", () -> new CvsCommand(terminal));
    commands.put("simulate", () -> new SimulateCommand(terminal));
    commands.put("flood", () -> new FloodCommand(terminal));
    commands.put("export", () -> new ExportCommand(terminal));
    commands.put("passages", () -> new PassagesCommand(terminal));
    commands.put("rate", () -> new RateCommand(terminal));
    commands.put("serve", () -> new ServeCommand(terminal));
    commands.put("paper", () -> new PaperCommand(terminal));
    commands.put(
        "completion", () -> new CompletionCommand(terminal, () -> parser(new String[0], terminal)));
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().retainAll(Set.of(args[0]));
    }
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    CommandLine line = new CommandLine(new Main());
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    return line.setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }
}
