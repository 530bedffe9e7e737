package io.neurodrip.core.conditioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElectrodesTest {
  /** From words such as {@code Fz} and {@code LA:8}, which stands for LA1 to LA8. */
  private static List<Channel> channels(String words) {
    return Arrays.stream(words.split(" ", -1))
        .map(word -> word.split(":", -1))
        .flatMap(
            parts ->
                parts.length == 1
                    ? Stream.of(parts[0])
                    : IntStream.rangeClosed(1, Integer.parseInt(parts[1]))
                        .mapToObj(number -> parts[0] + number))
        .map(name -> new Channel(name, ChannelType.EEG, "uV"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "C:12 B:8 Fz, 20, 0",
    "LA:8 RH:8 C3 C4, 16, 0",
    "C:64, 0, 64",
    "A:32 B:32 C:32, 0, 0",
    "E:128 EXG:8, 0, 0",
    "F:8 C:6 P:10 Fz Cz Pz, 0, 0",
    "FFC:6 CCP:6, 0, 0",
    "Ch:16 AUX:8, 0, 0"
  })
  void numberedContactsAreToldFromCaps(String names, int depth, int cortex) {
    List<Channel> typed = Electrodes.withContacts(channels(names));
    assertThat(typed)
        .filteredOn(one -> one.type() == ChannelType.SEEG)
        .hasSize(depth)
        .allMatch(one -> Electrodes.place(one).isEmpty());
    assertThat(typed).filteredOn(one -> one.type() == ChannelType.ECOG).hasSize(cortex);
  }

  @Test
  void namesThatRunPastTenAreNoPlaces() {
    assertThat(Electrodes.misnamed(channels("P:10 C:11")).stream())
        .containsExactlyElementsOf(IntStream.range(10, 21).boxed().toList());
  }

  private static Deriver deriver(Montage montage) {
    return new Deriver(
        montage, new Layout(100, Electrodes.withContacts(channels("Fp1 C3 LA:5 LB:5"))), "r");
  }

  private static float[] derived(Montage montage) {
    return deriver(montage)
        .apply(new Block(0, 0, 12, new float[] {100, 300, 1, 2, 4, 8, 16, 1, 1, 1, 1, 5}))
        .values();
  }

  @Test
  void eachTypeHasItsOwnAverage() {
    assertThat(derived(new Montage(List.of("average"), List.of())))
        .containsExactly(
            new float[] {-100, 100, -3, -2, 0, 4, 12, -3, -3, -3, -3, 1}, within(1e-4f));
  }

  @Test
  void chainsRunAlongEachShaftAndStepOverAMissingElectrode() {
    Montage montage = new Montage(List.of(), List.of("longitudinal"));
    assertThat(deriver(montage).layout().names())
        .startsWith("Fp1-C3", "LA1-LA2")
        .endsWith("LB4-LB5");
    assertThat(derived(montage))
        .containsExactly(new float[] {-200, -1, -2, -4, -8, 0, 0, 0, -4}, within(1e-4f));
  }

  @Test
  void aRecordingFromAnEarlierFormatKeepsItsChannels() {
    Montage montage = new Montage(List.of(), List.of("LA1-LA2", Montage.SCALP_ONLY));
    assertThat(deriver(montage).layout().names()).hasSize(11).startsWith("LA1-LA2", "LA1");
    assertThat(montage.words()).containsExactly("bipolar", "LA1-LA2");
  }
}
