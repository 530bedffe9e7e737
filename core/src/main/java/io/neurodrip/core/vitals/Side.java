package io.neurodrip.core.vitals;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** The half of the head that a channel records. */
@API(status = API.Status.INTERNAL)
public enum Side {
  LEFT,
  RIGHT,
  /** On the midline, across it, or in an unknown place. */
  NEITHER;

  private static final double MIDLINE = 0.05;

  /** As the second of a pair, these are a reference, and say nothing of the place. */
  private static final Pattern REFERENCE = Pattern.compile("[am][12]");

  /** From the position, or else from a 10-20 name or a pair of them, as in {@code F3-C3}. */
  public static Side of(Channel channel) {
    if (channel.type().isIntracranial()) {
      return NEITHER;
    }
    String[] names = ChannelChoice.undecorated(channel.name()).split("[-:_]", -1);
    Optional<ScalpPosition> first = ScalpPosition.of(names[0]);
    if (first.isEmpty() || channel.position() != null) {
      return channel.position() == null ? NEITHER : of(channel.position());
    }
    Side own = of(first.get());
    Side other =
        names.length < 2 || REFERENCE.matcher(names[1]).matches()
            ? NEITHER
            : ScalpPosition.of(names[1]).map(Side::of).orElse(NEITHER);
    return own == NEITHER ? other : other == NEITHER || other == own ? own : NEITHER;
  }

  private static Side of(ScalpPosition place) {
    return place.x() < -MIDLINE ? LEFT : place.x() > MIDLINE ? RIGHT : NEITHER;
  }

  /** The indices of the channels on this side. */
  public int[] among(List<Channel> channels) {
    return IntStream.range(0, channels.size()).filter(c -> of(channels.get(c)) == this).toArray();
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
