import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.jobs.CodedStreams;
import io.neurodrip.jobs.SparseCoding;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink job with types of its own, which attaches neurodrip's operators. It needs no Kafka. */
public final class FlinkJob {
  /** One second of 32 channels, sample by sample. */
  public record Reading(String patient, long firstSample, float[] microvolts) {}

  public record Cue(String patient, double seconds, String name) {}

  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    Simulation patient = new Simulation(Scenario.ordinary(0, 256, 120));
    DataStream<Reading> readings = env.fromData(readingsOf(patient)).setParallelism(1);
    DataStream<Cue> cues = env.fromData(cuesOf(patient)).setParallelism(1);

    CodedStreams found =
        SparseCoding.of(patient.layout(), Simulation.dictionary())
            .samples(
                readings,
                Reading::patient,
                r -> new Block(r.firstSample(), Double.NaN, 32, r.microvolts()))
            .stimuli(cues, Cue::patient, cue -> new Stimulus(cue.seconds(), cue.name()))
            .attach("eeg");
    found.masks().print("masked");
    found.problems().printToErr();
    found
        .intensities()
        .filter(row -> row.f1.driven() && row.f1.end() == 120)
        .map(
            row ->
                "%s drives atom %d at %.2f s"
                    .formatted(row.f1.label(), row.f1.atom(), row.f1.latency()))
        .print();

    env.execute();
  }

  private static List<Reading> readingsOf(Simulation patient) {
    List<Reading> readings = new ArrayList<>();
    for (Block block = patient.read(256); block != null; block = patient.read(256)) {
      readings.add(new Reading("bed 1", block.first(), block.values()));
    }
    return readings;
  }

  private static List<Cue> cuesOf(Simulation patient) {
    return patient.truth().stimuli().stream()
        .map(one -> new Cue("bed 1", one.onset(), one.label()))
        .toList();
  }
}
