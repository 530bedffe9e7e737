package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.wire.Json;
import io.neurodrip.monitoring.view.RecordingView;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void aUsersTextStaysText() {
    String hostile = "</script><img src=x>{{scripts}}";
    RecordingView view = new RecordingView(hostile, 0, 10);
    view.timeline().annotations.addNote(5, hostile);
    String page =
        Report.of(view, Json.object(), hostile, Map.of("label", hostile), stretch -> stretch);
    String data = page.replaceFirst("(?s).*id=\"data\">(.*?)</script>.*", "$1");

    assertThat(page).doesNotContain("<img");
    assertThat(Json.parse(data.getBytes(UTF_8)).at("/timeline/notes/0/text").asText())
        .isEqualTo(hostile);
  }

  @Test
  void eachSharedScriptImportsOnlyThoseBeforeIt() {
    Pattern imports = Pattern.compile("from '\\./(.*)';");
    for (int i = 1; i < Page.SHARED_SCRIPTS.size(); i++) {
      String script = Page.file(Page.SHARED_SCRIPTS.get(i)).orElseThrow();
      assertThat(imports.matcher(script).results().map(found -> found.group(1)))
          .isSubsetOf(Page.SHARED_SCRIPTS.subList(0, i));
    }
  }
}
