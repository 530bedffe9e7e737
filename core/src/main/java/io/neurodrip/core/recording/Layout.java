package io.neurodrip.core.recording;

import io.neurodrip.core.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/** A recording's sampling rate and channels, and what is known of where they lie. */
public record Layout(double sfreq, List<Channel> channels, Geometry geometry) {
  public static final int MAX_CHANNELS = 4096;
  private static final double MAX_SFREQ = 100_000;

  public Layout {
    channels = List.copyOf(channels);
    checkRate("the sampling rate", sfreq);
    if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
      throw new BadInputException(
          "a recording has 1 to " + MAX_CHANNELS + " channels, not " + channels.size());
    }
  }

  public Layout(double sfreq, List<Channel> channels) {
    this(sfreq, channels, Geometry.NONE);
  }

  /** Refuses a rate that no recording or dictionary has. */
  public static void checkRate(String what, double sfreq) {
    if (!(sfreq >= 1 && sfreq <= MAX_SFREQ)) {
      throw new BadInputException(
          what + " must be 1 to 100000 Hz, not " + BadInputException.plain(sfreq));
    }
  }

  public List<String> names() {
    return channels.stream().map(Channel::name).toList();
  }

  /** Whether the channels have names of their own, unlike those of a bare array. */
  public boolean isNamed() {
    return IntStream.range(0, channels.size())
        .anyMatch(i -> !channels.get(i).name().equals(Channel.unnamed(i).name()));
  }
}
