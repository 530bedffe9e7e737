package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.KernelFamily;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.LabelPools;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The record of the topic {@code status} with which a take begins. It holds what is needed to file
 * its results.
 *
 * @param began the {@link TimeOfDay} of sample 0; empty if it is not known
 * @param channels those that were chosen, or none
 * @param design without its pools, which the results have been through
 */
@API(status = API.Status.INTERNAL)
public record TakeSetup(
    String began,
    Montage montage,
    List<String> channels,
    List<String> drivers,
    FitSettings fit,
    Design design) {
  public static final String STATE = "begun";

  /** For a take whose beginning the topics no longer hold. */
  public static final TakeSetup UNKNOWN =
      new TakeSetup(
          "", Montage.AS_RECORDED, List.of(), List.of(), FitSettings.DEFAULTS, Design.NONE);

  /** With the recording's electrodes, for the page. */
  public ObjectNode toJson(List<Channel> recorded) {
    ObjectNode record =
        Json.object().put("state", STATE).put("began", began.isEmpty() ? null : began);
    Numbers.addPlaces(
        record.putArray("electrodes"),
        recorded.stream().filter(one -> one.type().isSignal()).toList());
    ObjectNode settings = record.putObject("settings");
    montage.words().forEach(settings.putArray("montage")::add);
    channels.forEach(settings.putArray("channels")::add);
    drivers.forEach(settings.putArray("drivers")::add);
    design.contrasts().stream().flatMap(List::stream).forEach(settings.putArray("contrast")::add);
    design.covariates().forEach(settings.putArray("covariate")::add);
    settings.putArray("support").add(fit.support().from()).add(fit.support().to());
    settings
        .putArray("periods")
        .add(fit.periods().before())
        .add(fit.periods().during())
        .add(fit.periods().after())
        .add(fit.periods().end());
    settings
        .put("kernel", fit.kernel().toString())
        .put("fadin", fit.fadin())
        .put("hawkes", fit.hawkes());
    return record;
  }

  /** Empty for any other record of that topic. */
  public static Optional<TakeSetup> from(JsonNode record) {
    if (!record.path("state").asText().equals(STATE)) {
      return Optional.empty();
    }
    Settings given = Binding.read(record.path("settings"), Settings.class);
    KernelFamily kernel =
        Arrays.stream(KernelFamily.values())
            .filter(one -> one.toString().equals(given.kernel))
            .findFirst()
            .orElse(KernelFamily.TRUNCATED_GAUSSIAN);
    List<Double> edges = given.periods;
    return Optional.of(
        new TakeSetup(
            record.path("began").asText(""),
            Montage.AS_RECORDED.or(given.montage),
            given.channels,
            given.drivers,
            new FitSettings(
                new Support(given.support.low(), given.support.high()),
                kernel,
                given.fadin,
                given.hawkes,
                new Periods(edges.get(0), edges.get(1), edges.get(2), edges.get(3))),
            new Design(
                LabelPools.NONE,
                IntStream.range(0, given.contrast.size() / 2)
                    .mapToObj(pair -> given.contrast.subList(2 * pair, 2 * pair + 2))
                    .toList(),
                given.covariate)));
  }

  private record Settings(
      List<String> montage,
      List<String> channels,
      List<String> drivers,
      List<String> contrast,
      List<String> covariate,
      Binding.Bounds support,
      List<Double> periods,
      String kernel,
      boolean fadin,
      boolean hawkes) {}
}
