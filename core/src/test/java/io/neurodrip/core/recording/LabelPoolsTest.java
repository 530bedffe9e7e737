package io.neurodrip.core.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelPoolsTest {
  @ParameterizedTest
  @CsvSource({
    "T1,T1,true",
    "T1,T10,false",
    "T*,T10,true",
    "*left,auditory/left,true",
    "a*t*t,auditory/left,true",
    "a*a,a,false",
    "a.c,abc,false",
    "auditory,auditory/left,true",
    "left/auditory,auditory/left,true",
    "audit,auditory/left,false",
    "100-399,100,true",
    "100-399,399.0,true",
    "100-399,400,false",
    "100-399,Stimulus/S101,true",
    "1-9,S  7,true",
    "1-9,Response/R  7,false",
    "7,007,true",
    "go-1,go-1,true"
  })
  void aMemberIsALabelATagAPatternOrARangeOfCodes(String member, String label, boolean belongs) {
    assertThat(new LabelPools(Map.of("pool", List.of(member))).nameOf(label))
        .isEqualTo(belongs ? "pool" : label);
  }

  @Test
  void theFirstPoolWinsAndARestoreKeepsTheOrder() {
    Map<String, List<String>> members = new LinkedHashMap<>();
    members.put("rare", List.of("7"));
    members.put("any", List.of("*", "typo"));
    StateWriter saved = new StateWriter();
    new LabelPools(members).transfer(saved);
    LabelPools pools = LabelPools.NONE.transfer(new StateReader(saved.toBytes()));

    assertThat(Stream.of("7", "8").map(pools::nameOf)).containsExactly("rare", "any");
    assertThat(pools.unmatched(List.of("7", "8"))).containsExactly("typo");
  }

  @Test
  void aLabelThatIsNamedItselfIsNotTakenByItsTag() {
    List<String> names = List.of("auditory", "auditory/left");
    assertThat(
            Stream.of("auditory/left", "auditory/right", "visual/left")
                .map(label -> Tags.resolve(names, label)))
        .containsExactly("auditory/left", "auditory", "visual/left");
  }
}
