package io.neurodrip.core.responses;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One channel, or the difference of two.
 *
 * @param minus −1 for none
 * @param unit in which people read it
 */
record Lead(String name, int plus, int minus, String unit) {
  /** Each of some channels as it is. */
  static List<Lead> of(List<Channel> channels) {
    return IntStream.range(0, channels.size())
        .mapToObj(c -> of(channels.get(c).name(), channels, c, -1))
        .toList();
  }

  private static Lead of(String name, List<Channel> channels, int plus, int minus) {
    return new Lead(name, plus, minus, Unit.readable(channels.get(plus).unit()).base());
  }

  /**
   * The leads that a site names. A channel may itself have a hyphen in its name.
   *
   * @throws BadInputException if the channels lack one
   */
  static List<Lead> of(Site site, List<Channel> channels, String recording) {
    List<String> names = channels.stream().map(Channel::name).toList();
    List<Lead> leads = new ArrayList<>();
    for (String name : site.channels()) {
      int plus = ChannelChoice.find(names, name);
      int minus = -1;
      for (int cut = name.indexOf('-'); plus < 0 && cut >= 0; cut = name.indexOf('-', cut + 1)) {
        minus = ChannelChoice.find(names, name.substring(cut + 1));
        plus = minus < 0 ? -1 : ChannelChoice.find(names, name.substring(0, cut));
      }
      if (plus < 0) {
        throw site.error(
            "names "
                + name
                + ", which "
                + recording
                + " lacks (it has "
                + BadInputException.some(names)
                + ")");
      }
      if (plus == minus) {
        throw site.error("names " + name + ", which is a channel less itself");
      }
      leads.add(of(name, channels, plus, minus));
    }
    return leads;
  }

  IntStream channels() {
    return IntStream.of(plus, minus).filter(c -> c >= 0);
  }

  /** This lead's value in the frame of all channels that starts at an index. */
  float in(float[] frames, int at) {
    return frames[at + plus] - (minus < 0 ? 0 : frames[at + minus]);
  }
}
