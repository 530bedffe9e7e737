package io.neurodrip.connectors.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RosterTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private void touch(String... files) throws IOException {
    for (String file : files) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.createFile(folder.resolve(file));
    }
  }

  private Map<String, List<String>> files(Roster roster) {
    return roster.people().stream()
        .collect(
            Collectors.toMap(
                Participant::id,
                person ->
                    person.runs().stream()
                        .map(run -> run.file().getFileName().toString())
                        .toList()));
  }

  @Test
  void aBidsFolderGivesEachPersonTheirOwnRecordings() throws IOException {
    touch(
        "sub-1/ses-a/meg/sub-1_task-go_split-01_meg.fif",
        "sub-1/ses-a/meg/sub-1_task-go_split-02_meg.fif",
        "sub-1/meg/sub-1_acq-crosstalk_meg.fif",
        "sub-1/eeg/sub-1_task-rest_eeg.edf",
        "sub-10/eeg/sub-10_task-go_eeg.vhdr",
        "sub-10/eeg/sub-10_task-go_eeg.eeg",
        "sub-11/eeg/sub-11_task-go_eeg.edf",
        "derivatives/sub-1/sub-1_task-go_eeg.edf");
    Files.writeString(
        folder.resolve("participants.tsv"),
        "participant_id\tage\tsex\nsub-1\t31\tF\n10\t89+\tM\nsub-2\t40.5\tn/a\n");
    Roster roster = Roster.read(folder, "go", notices::add);
    assertThat(files(roster))
        .isEqualTo(
            Map.of(
                "sub-1",
                List.of("sub-1_task-go_split-01_meg.fif"),
                "10",
                List.of("sub-10_task-go_eeg.vhdr"),
                "sub-2",
                List.of()));
    assertThat(roster.covariates()).isEqualTo(Map.of("age", Map.of("sub-1", 31.0, "sub-2", 40.5)));
    assertThat(notices)
        .satisfiesExactly(
            stray -> assertThat(stray).contains("sub-11"),
            word -> assertThat(word).contains("89+", "age"));
    assertThatThrownBy(() -> roster.chosen(List.of("sex")))
        .hasMessageContaining("the numeric columns are age");
  }

  @Test
  void aSpreadsheetMayListSeveralRunsOfAPerson() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("people.csv"),
            "Subject;File;Age;Run\r\nAnn;data\\a1.edf;31,5;1\r\nAnn;a2.edf;31,5;2\r\nBo;b.edf;60;1\r\n");
    Roster roster = Roster.read(table, "", notices::add);
    assertThat(files(roster))
        .isEqualTo(Map.of("Ann", List.of("a1.edf", "a2.edf"), "Bo", List.of("b.edf")));
    assertThat(roster.chosen(List.of("age")))
        .isEqualTo(Map.of("Age", Map.of("Ann", 31.5, "Bo", 60.0)));
    assertThat(notices).singleElement().asString().contains("several values of Run");
  }

  @Test
  void aFingerprintFollowsAPersonsOwnFilesAlone() throws IOException {
    touch("patient_1_task-go.vhdr");
    Participant person =
        new Participant(
            "1", List.of(new Participant.Run(folder.resolve("patient_1_task-go.vhdr"), null)));
    Set<String> seen = new HashSet<>(Set.of(PersonFolder.fingerprint(person, "")));
    touch("patient_2_task-go.vhdr", "patient_2_task-go_events.tsv", "patient_1_task-go2.vhdr");
    assertThat(PersonFolder.fingerprint(person, "")).isIn(seen);
    for (String own : List.of("patient_1_task-go.vmrk", "task-go_events.tsv", "channels.tsv")) {
      touch(own);
      assertThat(seen.add(PersonFolder.fingerprint(person, ""))).as(own).isTrue();
    }
  }

  @Test
  void anIdNeverLeadsOutOfTheResults() {
    assertThat(
            Stream.of("../x", "..\\x", "/", ".", "sub-01")
                .map(id -> new PersonFolder(folder, id).name))
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("people/\\w[\\w-]*(\\.\\w+)?"));
  }

  @Test
  void sessionsAreJoinedWithANoticeAndAProcessedCopyIsLeftOut() throws IOException {
    touch(
        "sub-1/ses-a/meg/sub-1_ses-a_meg.fif",
        "sub-1/ses-a/meg/sub-1_ses-a_proc-sss_meg.fif",
        "sub-1/ses-b/meg/sub-1_ses-b_proc-sss_meg.fif");

    assertThat(files(Roster.read(folder, "", notices::add)).get("sub-1"))
        .containsExactly("sub-1_ses-a_meg.fif", "sub-1_ses-b_proc-sss_meg.fif");
    assertThat(String.join("\n", notices))
        .contains(
            "ses-a_proc-sss_meg.fif, as other files hold the same",
            "the sessions of sub-1 are joined");
  }

  @Test
  void theFenceOfAPastedBlockIsNobody() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("people.tsv"), "```tsv\nparticipant_id\tfile\nann\ta.edf\n```\n");

    assertThat(files(Roster.read(table, "", notices::add)))
        .isEqualTo(Map.of("ann", List.of("a.edf")));
  }
}
