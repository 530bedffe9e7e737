package io.neurodrip.core.vitals;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Chooses the channels that previews and trends are of. */
final class TrendChannels {
  /** Room for the 10-20 system, and for its usual bipolar chains. */
  static final int MOST = 24;

  /** A take of job state 1 or 2 keeps the choice that it began with. */
  static final int MOST_IN_FLAT_STATE = 16;

  private static final Set<ChannelType> EEG =
      Set.of(ChannelType.EEG, ChannelType.ECOG, ChannelType.SEEG);
  private static final Pattern TEN_TWENTY =
      Pattern.compile("fp[12]|f[3478z]|t[3-8]|c[34z]|p[3478z]|o[12]");

  private TrendChannels() {}

  /** Of too many, those of the 10-20 system if most are there, or else an even spread. */
  static int[] pick(Layout layout, List<String> wanted, String recording, int most) {
    List<Channel> channels = layout.channels();
    int[] all =
        wanted.isEmpty() && channels.stream().noneMatch(channel -> channel.type().isSignal())
            ? IntStream.range(0, channels.size()).toArray()
            : ChannelChoice.pick(layout, wanted, recording);
    int[] eeg = Arrays.stream(all).filter(c -> EEG.contains(channels.get(c).type())).toArray();
    int[] standard =
        Arrays.stream(eeg)
            .filter(
                c ->
                    TEN_TWENTY.matcher(ChannelChoice.undecorated(channels.get(c).name())).matches())
            .toArray();
    int[] pool =
        all.length <= most || eeg.length < most / 2
            ? all
            : most == MOST && eeg.length > most && standard.length > most / 2 ? standard : eeg;
    int count = Math.min(most, pool.length);
    return IntStream.range(0, count)
        .map(i -> pool[(2 * i + 1) * pool.length / (2 * count)])
        .toArray();
  }

  /** Whether a channel's trends can be measured: it is EEG in volts. */
  static boolean isMeasured(Channel channel) {
    return EEG.contains(channel.type()) && Unit.parse(channel.unit()).base().matches("V?");
  }
}
