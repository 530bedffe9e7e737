package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.cli.commands.ClusterCommand;
import io.neurodrip.cli.commands.CodeCommand;
import io.neurodrip.cli.commands.CohortCommand;
import io.neurodrip.cli.commands.DashboardCommand;
import io.neurodrip.cli.commands.DecodeCommand;
import io.neurodrip.cli.commands.DemoCommand;
import io.neurodrip.cli.commands.FitCommand;
import io.neurodrip.cli.commands.InspectCommand;
import io.neurodrip.cli.commands.InstructCommands;
import io.neurodrip.cli.commands.LearnCommand;
import io.neurodrip.cli.commands.LocateCommand;
import io.neurodrip.cli.commands.LslCommand;
import io.neurodrip.cli.commands.LslOutCommand;
import io.neurodrip.cli.commands.NameCommand;
import io.neurodrip.cli.commands.PublishCommand;
import io.neurodrip.cli.commands.RealignCommand;
import io.neurodrip.cli.commands.RecordCommands;
import io.neurodrip.cli.commands.ReplayCommand;
import io.neurodrip.cli.commands.RunCommand;
import io.neurodrip.cli.commands.SavepointCommand;
import io.neurodrip.cli.commands.ServeCommand;
import io.neurodrip.cli.commands.SimulateCommand;
import io.neurodrip.cli.commands.TrainCommand;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.ConfigFile;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.text.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a command. The exit status is 0 when done, 2 for bad usage or input, and 1 otherwise. */
@Command(
    name = "neurodrip",
    description = "Finds which stimulus drives which brain waveform, while the recording runs.",
    versionProvider = Main.Version.class,
    footer = "%nneurodrip COMMAND --help lists a command's options. Times are in seconds.")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          ServeCommand.class,
          DashboardCommand.class,
          ReplayCommand.class,
          LslCommand.class,
          LslOutCommand.class,
          InspectCommand.class,
          LearnCommand.class,
          TrainCommand.class,
          DecodeCommand.class,
          RealignCommand.class,
          PublishCommand.class,
          InstructCommands.Acknowledge.class,
          InstructCommands.Retake.class,
          InstructCommands.Rule.class,
          InstructCommands.Switch.class,
          InstructCommands.Relearn.class,
          InstructCommands.Teach.class,
          InstructCommands.Note.class,
          RecordCommands.Export.class,
          RecordCommands.Review.class,
          SavepointCommand.class,
          NameCommand.class,
          LocateCommand.class,
          ClusterCommand.class,
          CohortCommand.class,
          CodeCommand.class,
          FitCommand.class,
          SimulateCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Shows the version.")
  boolean version;

  /** The build writes the version into this resource. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = ResourceBundle.getBundle("io.neurodrip.cli.build").getString("version");
      return new String[] {"neurodrip " + version};
    }
  }

  private Main() {}

  public static void main(String[] arguments) {
    if (Boolean.getBoolean("neurodrip.attached")) {
      endWithInput();
    }
    PrintWriter out = new PrintWriter(System.out, true, charset("stdout"));
    System.exit(run(arguments, out, new PrintWriter(System.err, true, charset("stderr"))));
  }

  /**
   * Ends as on Ctrl-C once standard input closes. A program that starts neurodrip holds that pipe,
   * so it leaves no process behind, even if it is killed.
   */
  private static void endWithInput() {
    Thread watch =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException e) {
                // A broken pipe is a closed one.
              }
              System.exit(1);
            },
            "neurodrip-attached");
    watch.setDaemon(true);
    watch.start();
  }

  /** UTF-8, but for a console of Windows, which reads bytes in a code page of its own. */
  private static Charset charset(String stream) {
    if (!System.getProperty("os.name").startsWith("Windows")) {
      return UTF_8;
    }
    // Up to Java 18, this is set for a stream that is a console, even if the other is not.
    String page = System.getProperty("sun." + stream + ".encoding");
    if (page != null && Charset.isSupported(page)) {
      return Charset.forName(page);
    }
    return Optional.ofNullable(System.console()).map(console -> console.charset()).orElse(UTF_8);
  }

  /** Runs a command line, and returns its exit status. */
  static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    CommandLine program = new CommandLine(new Main());
    needed(arguments).forEach(program::addSubcommand);
    program
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(24);
    Converters.register(program);
    for (CommandLine command : program.getSubcommands().values()) {
      command.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
    }
    program.setParameterExceptionHandler((e, all) -> fail(err, usageError(e), 2));
    program.setExecutionExceptionHandler((e, command, parsed) -> fail(err, e));
    try {
      if (arguments.length == 0) {
        program.usage(err);
        return 2;
      }
      if (arguments[0].equals("help")) {
        return program.execute(
            Stream.concat(Arrays.stream(arguments).skip(1), Stream.of("--help"))
                .toArray(String[]::new));
      }
      return program.execute(ConfigFile.expand(program, arguments, new Console(program)::notice));
    } catch (BadInputException e) {
      return fail(err, e);
    } catch (OutOfMemoryError e) {
      return fail(err, "out of memory; give Java more with NEURODRIP_JAVA_OPTS=-Xmx8g", 1);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * The commands to build. Building all takes a third of a second, so only the named one is built,
   * unless a settings file is given, which may hold the keys of any command.
   */
  private static List<Class<?>> needed(String[] arguments) {
    if (arguments.length > 0
        && Arrays.stream(arguments).noneMatch(one -> one.startsWith("--config"))) {
      for (Class<?> command : COMMANDS) {
        if (command.getAnnotation(Command.class).name().equals(arguments[0])) {
          return List.of(command);
        }
      }
    }
    return COMMANDS;
  }

  private static String usageError(CommandLine.ParameterException e) {
    String hint = "; see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word =
          e.getCommandLine().getParent() == null ? "unknown command " : "unexpected argument ";
      String kind = unmatched.isUnknownOption() ? "unknown option " : word;
      return kind + unmatched.getUnmatched().get(0) + hint;
    }
    return e.getMessage() + hint;
  }

  private static int fail(PrintWriter err, Exception e) {
    if (Teardown.isStopping()) {
      return 1;
    }
    if (e instanceof BadInputException
        || e instanceof UncheckedIOException
        || e instanceof KafkaException
        || e instanceof ServiceException) {
      return fail(err, String.valueOf(e.getMessage()), e instanceof BadInputException ? 2 : 1);
    }
    e.printStackTrace(err);
    return fail(err, "this is a fault in neurodrip; please report it with the lines above", 1);
  }

  private static int fail(PrintWriter err, String message, int status) {
    err.println("neurodrip: " + Terminal.safe(message));
    return status;
  }
}
