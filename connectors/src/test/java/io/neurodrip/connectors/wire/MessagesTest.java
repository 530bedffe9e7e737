package io.neurodrip.connectors.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
  private static SampleMessage sample(String json) {
    return SampleMessage.decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  private static StimulusMessage stimulus(String json) {
    return StimulusMessage.decode(json.replace('\'', '"').getBytes(UTF_8));
  }

  @Test
  void theDocumentedJsonIsUnderstood() {
    assertThat(
            sample(
                "{'type':'start','sfreq':256,'channels':[{'name':'Cz','type':'eeg','unit':'uV'}],'stimulus_progress':false,'new':1}"))
        .isEqualTo(
            new SampleMessage.Start(
                new Layout(256, List.of(new Channel("Cz", ChannelType.EEG, "uV"))), false, ""));
    assertThat(
            ((SampleMessage.Samples)
                    sample(
                        "{'type':'block','first':7,'data':[[12.5,null],[NaN,13]],'time':1797822000.125}"))
                .block())
        .extracting(Block::first, Block::time, block -> Arrays.toString(block.values()))
        .containsExactly(7L, 1797822000.125, "[12.5, NaN, NaN, 13.0]");
    assertThat(sample("{'type':'end'}")).isEqualTo(new SampleMessage.End());
    assertThat(stimulus("{'type':'stimulus','label':'tone','onset':12.345}"))
        .isEqualTo(new StimulusMessage.AtOnset(new Stimulus(12.345, "tone"), ""));
    assertThat(stimulus("{'type':'stimulus','label':7,'time':1797822012.47}"))
        .isEqualTo(new StimulusMessage.AtTime("7", 1797822012.47, ""));
    assertThat(stimulus("{'type':'progress','onset':13.0}"))
        .isEqualTo(new StimulusMessage.Progress(13, ""));
  }

  @Test
  void aBinaryBlockHasTheDocumentedBytes() {
    byte[] bytes =
        HexFormat.of()
            .parseHex(
                "4e444231"
                    + "0500000000000000"
                    + "000000000000f83f"
                    + "01000000"
                    + "02000000"
                    + "0000803f"
                    + "000000c0");
    Block block = new Block(5, 1.5, 2, new float[] {1, -2});
    assertThat(new SampleMessage.Samples(block).encode()).isEqualTo(bytes);
    assertThat(((SampleMessage.Samples) SampleMessage.decode(bytes)).block())
        .usingRecursiveComparison()
        .isEqualTo(block);
    assertThatThrownBy(() -> SampleMessage.decode(Arrays.copyOf(bytes, 33)))
        .hasMessageContaining("cannot have 5 bytes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "hello|not valid JSON",
        "[1]|not a JSON object",
        "{'type':'stop'}|type must be start, block or end",
        "{'type':'start','channels':[{'name':'a'}]}|sfreq must be a finite number, but it is missing",
        "{'type':'start','sfreq':0,'channels':[{'name':'a'}]}|sampling rate must be",
        "{'type':'start','sfreq':100,'channels':[]}|1 to 4096 channels",
        "{'type':'block','first':-1,'data':[[1]]}|first must be",
        "{'type':'block','first':0,'data':[1,2]}|one row of values per sample",
        "{'type':'block','first':0,'data':[[1],[1,2]]}|every row",
        "{'type':'block','first':0,'data':[['1']]}|row 0"
      })
  void aBadRecordIsRefusedWithItsReason(String json, String reason) {
    assertThatThrownBy(() -> sample(json))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void whatCannotBeEstimatedIsNull() {
    IntensityFit fit =
        new IntensityFit(
            new ObservedTime(0, 9, List.of(new Mask(0, 9, "gap", List.of()))),
            Map.of("a", new double[] {1}),
            FitSettings.DEFAULTS);
    assertThat(Results.of(fit.fit(List.of(), new Legend("d", List.of(""), List.of()))).toString())
        .doesNotContain("NaN")
        .contains("\"baseline\":null", "\"alpha\":null", "\"m\":null", "\"driven\":false");
  }
}
