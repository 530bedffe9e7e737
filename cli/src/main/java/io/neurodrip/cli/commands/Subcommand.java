package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.ConfigFile;
import io.neurodrip.cli.options.Console;
import java.util.concurrent.Callable;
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
}
