package io.neurodrip.core.recording;

/** One channel; {@code unit} is that of its values as they are sent, such as {@code uV}. */
public record Channel(String name, ChannelType type, String unit) {
  /** A channel of a bare array, which has no name of its own and is taken to be in SI units. */
  public static Channel unnamed(int index) {
    return new Channel("ch" + (index + 1), ChannelType.EEG, "");
  }
}
