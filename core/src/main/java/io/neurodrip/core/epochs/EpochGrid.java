package io.neurodrip.core.epochs;

/**
 * An epoch in samples: where it starts from its stimulus, how long it is, and the part of it that
 * holds the peak. That is sought on the first so many channels.
 */
record EpochGrid(double sfreq, int first, int length, int peakFrom, int peakTo, int peakChannels) {
  static EpochGrid of(AverageSettings settings, double sfreq, int peakChannels) {
    int first = (int) Math.round(settings.epoch().from() * sfreq);
    int length = (int) Math.round(settings.epoch().to() * sfreq) - first + 1;
    Span peak = settings.peak();
    int from =
        peak != null
            ? (int) Math.round(peak.from() * sfreq) - first
            : Math.max(0, Math.min(-first, length - 1));
    int to = peak != null ? (int) Math.round(peak.to() * sfreq) - first + 1 : length;
    return new EpochGrid(sfreq, first, length, from, to, peakChannels);
  }

  double time(double index) {
    return (first + index) / sfreq;
  }

  double meanSquare(double[] wave) {
    return meanSquare(wave, peakFrom, peakTo);
  }

  static double meanSquare(double[] wave, int from, int to) {
    double sum = 0;
    for (int t = from; t < to; t++) {
      sum += wave[t] * wave[t];
    }
    return sum / (to - from);
  }
}
