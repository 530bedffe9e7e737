package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.cli.options.ConfigFile;
import io.neurodrip.cli.options.Console;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command has. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ConfigFile config;

  @Override
  public final Integer call() throws InterruptedException {
    Console console = new Console(spec.commandLine());
    try {
      run(console);
      return 0;
    } finally {
      console.clear();
    }
  }

  abstract void run(Console console) throws InterruptedException;

  /**
   * Each option that has a value, given or not. Of a file, only the name: its folder may name a
   * patient.
   */
  final Map<String, String> settingsUsed() {
    Map<String, String> used = new LinkedHashMap<>();
    for (CommandLine.Model.OptionSpec option : spec.options()) {
      Object value = option.getValue();
      String text = shown(value);
      if (value != null && !text.isEmpty() && !option.longestName().matches("--(help|out|speed)")) {
        used.put(option.longestName().substring(2), text);
      }
    }
    return used;
  }

  private static String shown(@Nullable Object value) {
    if (value instanceof Path file) {
      return String.valueOf(file.getFileName());
    }
    // A list, a map or a record is shown without its brackets and its type's name.
    return value instanceof Double number
        ? plain(number)
        : String.valueOf(value).replaceAll("^\\w*[\\[{](.*)[]}]$", "$1");
  }
}
