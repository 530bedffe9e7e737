package io.neurodrip.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.responses.Site;
import io.neurodrip.core.simulation.Spine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolFileTest {
  @TempDir Path folder;

  private Protocol read(String text) throws IOException {
    return ProtocolFile.read(Files.writeString(folder.resolve("case.yaml"), text));
  }

  @Test
  void theExampleFitsTheSimulatedOperation() {
    Protocol protocol = ProtocolFile.read(Path.of("../examples/spine.yaml"));

    protocol.check(new Spine(0, List.of(), 30, 0).layout(), "demo");
    assertThat(protocol.labels()).containsAll(Spine.LIMBS).contains(Spine.MOTOR);
    assertThat(protocol.sites()).filteredOn(site -> site.kind() == Site.Kind.CONTROL).hasSize(4);
  }

  @Test
  void sitesAreReadAsPeopleWriteThem() throws IOException {
    Protocol protocol =
        read(
            """
            Protocol:
              010:
                cortex: &cortex
                  Channels: CPz-Fpz, Cz
                  peak: 33e-3, 0.055
                  control: no
                  limits: {response-lost: {share: 0.5}}
              a.b/c:
                cortex: {<<: *cortex, name: P37, blank: [-0.001, 0.004]}
            """);

    assertThat(protocol.labels()).containsExactly("010", "a.b/c");
    assertThat(protocol.sites().get(1))
        .isEqualTo(
            new Site(
                "a.b/c",
                "cortex",
                Site.Kind.EVOKED,
                List.of("CPz-Fpz", "Cz"),
                new Span(0.033, 0.055),
                "P37",
                null,
                null,
                new Span(-0.001, 0.004),
                Map.of("response-lost.share", "0.5")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {channel: [Cz]}                              | has the key channel, which no site has
          {peak: [0.01, 0.02]}                         | needs channels
          {channels: [Cz], peak: [33, 55]}             | in seconds
          {channels: [Cz], peak: [0,033, 0,055]}       | needs two numbers
          {channels: [Cz], kind: nerve}                | is not one of evoked, control, muscle
          {channels: [Cz], kind: muscle, control: yes} | makes a muscle a control site
          {channels: [Cz], channels: [Pz]}             | a second time
          {channels: [Cz], limits: {suppression.ratio: 0.2}} | can have only the limits
          [Cz]                                         | must hold the keys of the site
          """)
  void aMistakeIsNamedWithItsLine(String site, String complaint) {
    assertThatThrownBy(() -> read("protocol:\n  tone:\n    cortex: " + site))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("case.yaml line 3", complaint);
  }
}
