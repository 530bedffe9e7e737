package io.neurodrip.cli.options;

import io.neurodrip.core.pointprocess.WindowSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the fit follows a running recording. */
final class WindowOptions {
  @Mixin FitOptions fit;

  @Option(names = "--window", paramLabel = "S", description = "Length of a window. Default: 120.")
  double window = WindowSettings.DEFAULTS.window();

  @Option(
      names = "--slide",
      paramLabel = "S",
      description = "Time between two windows. Default: 5.")
  double slide = WindowSettings.DEFAULTS.slide();

  WindowSettings settings() {
    return new WindowSettings(fit.settings(), window, slide, fit.drivers());
  }
}
