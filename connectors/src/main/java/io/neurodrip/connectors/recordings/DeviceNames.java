package io.neurodrip.connectors.recordings;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * The one table of what devices and programs mean by the names of their channels, columns and
 * streams.
 */
@API(status = API.Status.INTERNAL)
public final class DeviceNames {
  /** What a name stands for. */
  public enum Meaning {
    /** A column of times. */
    CLOCK(ChannelType.MISC),
    /** The wires of a port, as a number. */
    TRIGGER_LINE(ChannelType.STIM),
    /** A code or a word at each stimulus. */
    MARKERS(ChannelType.STIM),
    /** The exact times, or the durations, of a row's markers. */
    MARKER_TIMES(ChannelType.MISC),
    MARKER_DURATIONS(ChannelType.MISC),
    EYE(ChannelType.EOG),
    HEART(ChannelType.ECG),
    MUSCLE(ChannelType.EMG),
    DEPTH(ChannelType.SEEG),
    CORTEX(ChannelType.ECOG),
    /** Anything else that is no brain signal. */
    OTHER(ChannelType.MISC);

    final ChannelType type;

    Meaning(ChannelType type) {
      this.type = type;
    }
  }

  /** What clinical systems, Emotiv and emokit put around any channel's name. */
  private static final Pattern WRAPPING =
      Pattern.compile("(?i)^(eeg|pol)[ ._-]+(?=[\\p{L}$])|-(ref|le|avg)$|(?<=^\\w{1,4})[ _]value$");

  /** The first pattern that is found in a name decides. */
  private static final List<Map.Entry<Pattern, Meaning>> TABLE =
      List.of(
          rule(
              Meaning.CLOCK,
              "^(t|((lsl|unix|elapsed|relative|date)[ _]?)?time([ _]?stamp)?s?([ _](s|secs?|seconds|[muµn]s|unix|lsl))?|secs?|seconds|ms|zeit|temps)$"),
          // OpenViBE
          rule(Meaning.CLOCK, "^time:[\\d.]+hz$"),
          rule(Meaning.MARKER_TIMES, "^event date$"),
          rule(Meaning.MARKER_DURATIONS, "^event duration$"),
          // Emotiv: the markers' numbers and kinds, contact and signal quality, band powers, motion
          // and metrics
          rule(
              Meaning.OTHER,
              "^marker(index|type)$|^(cq|eq|pow|mot|pm|fe|mc)[._ ]|cq$|^interpolated"),
          rule(Meaning.MARKERS, "^marker(valueint|_?hardware)$"),
          // BioSemi, Neuromag, ANT, g.tec, EGI and others
          rule(
              Meaning.TRIGGER_LINE,
              "^(status|trig(ger)?s?([ _]?(channel|line|in))?[ _]?\\d*|sti ?\\d+|trg|ttl\\d*|lpt\\d*)$|trig$"),
          rule(
              Meaning.MARKERS,
              "^((marker|mkr|trigger|event|stim(ulus)?|label|annotation|element|comment|note|condition|class)s?([ _]?(channel|id|code|value|name|type))?[ _]?\\d*|trial[ _]type|(software|stim)[ _]?markers?)$"),
          rule(
              Meaning.EYE,
              "eog|^[lr]oc\\b|^[lr]-?eye|^eye|^[lr]uc$|^[hv]eo|^e[12][-:/ ]?[am][12]$"),
          rule(Meaning.HEART, "e[ck]g"),
          rule(
              Meaning.MUSCLE,
              "emg|^chin|^submental|^([lr][ _-]?|(left|right) )?(leg|arm)s?(\\b|\\d|_)|^[lr]at(1-[lr]at2)?$|^[ds]x\\d|^tib"),
          // The muscles of motor potentials, each with its side before it or after it
          rule(
              Meaning.MUSCLE,
              "^([lr][ _.-]?|(left|right|lt|rt)[ _.-]?)?(apb|adm|fdi|fcr|fcu|ecr|edc|edb|ahb?|ta|delt|(abductor|deltoid|biceps|triceps|thenar|hypothenar|quad|vastus|gastroc|soleus|hamstring|trapezius)[\\p{L} ]*)[ _.-]?([lr12]|left|right)?$"),
          rule(Meaning.DEPTH, "^seeg"),
          rule(Meaning.CORTEX, "^ecog"),
          // Sleep laboratories and bedside monitors
          rule(
              Meaning.OTHER,
              "^(s[ap]o2|osat|oxy|etco2|co2|resp|thor|chest|abd|air ?flow|c?flow|ptaf|[cie]?pap\\b|pres(s.*)?$|leak|sum$|dhr$|nasal|therm|cannula|snore|effort|pos(ition)?\\b|body|temp|pleth?|pulse|heart|hr\\b|pr\\b|ibi\\b|bursts?\\b|suppr|photic)"),
          // Other sensors
          rule(
              Meaning.OTHER,
              "^(gsr|eda\\b|ergo?|acc|gyr|mag ?[xyz]|[xyz]([ _]dir)?$|ppg|optics|light|sound|audio|mic\\b|photo|analog|digital|dc\\d|\\$)|aux"),
          // Muse, MindWave and BrainFlow: band powers, indices and the state of the device
          rule(
              Meaning.OTHER,
              "^((low|high|mid)[ _]?)?(delta|theta|alpha|beta|gamma)(\\b|_|\\d|low|high)|^(attention|meditation|mellow|concentration|blink|jaw|poor|hsi|headband|batt|validation)|quality|imped|resistance"),
          // Bookkeeping and placeholders
          rule(
              Meaning.OTHER,
              "^(sample|sampling|dt$|s?rate\\b|fs$|packet|package|seq|index|epoch|trial|target|subject|sync|misc|other|not used|unused|unnamed|empty|none$|n/?c$|dummy|spare|[-.]+$)|counter|marker|time|serial"));

  /** The kinds that a stream or a channel may state, and that are neither EEG nor markers. */
  private static final Pattern OTHER_KINDS =
      Pattern.compile(
          "(?i)misc|aux|acc|gyro|mocap|gaze|audio|ppg|gsr|eda|resp|temp|counter|position|orient|quality|imped|batt");

  /** The kinds of irregular stream that hold measurements. */
  private static final Pattern MEASUREMENTS =
      Pattern.compile(
          "(?i)heart|beat|^(rr|hr|hrv|ibi)(\\b|_|i$|int)|batt|temp|gsr|eda|quality|imped");

  /** A place on the scalp, whatever follows it, or anything that calls itself EEG. */
  private static final Pattern SCALP_FIRST =
      Pattern.compile("(?i)(raw[ _]?)?eeg.*|(fp|af|f|fc|ft|c|t|cp|tp|p|po|o)(z|\\d).*");

  /** A place of the 10-5 system, or a numbered input, perhaps against another. */
  private static final Pattern ELECTRODE =
      Pattern.compile(
          "(?i)([a-z]{1,4}(z|\\d{1,3}[h']?)|(eeg|exg|ch|chan|channel|electrode)?[ _.]?(channel)?[ _]?\\d*|[lr][mp]a?|cp?[ic]|erb.*|nas|ref|gnd|[lr]mast.*)([-:_].*)?");

  private DeviceNames() {}

  private static Map.Entry<Pattern, Meaning> rule(Meaning meaning, String pattern) {
    return Map.entry(Pattern.compile(pattern, Pattern.CASE_INSENSITIVE), meaning);
  }

  /** Empty if the name says nothing, as that of an electrode. */
  public static Optional<Meaning> of(String name) {
    String bare = WRAPPING.matcher(name.strip()).replaceAll("");
    return TABLE.stream()
        .filter(rule -> rule.getKey().matcher(bare).find())
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Whether a channel that is no brain signal may hold stimuli, if its values look so. */
  public static boolean mayPulse(String name) {
    return name.matches("(?is).*(mark|event|stim|digital|sync|ttl|target).*");
  }

  public static boolean isMeasurement(String streamType) {
    return MEASUREMENTS.matcher(streamType).find();
  }

  public static boolean isOtherKind(String stated) {
    return OTHER_KINDS.matcher(stated).find();
  }

  /** Whether a name is, or begins with, one of the 10-20 or 10-10 system. */
  static boolean isOnScalp(String name) {
    return ScalpPosition.of(ChannelChoice.undecorated(name).split("[-:_]", -1)[0]).isPresent();
  }

  /**
   * E1 and E2 are the eyes of a sleep study, unless they are of a numbered net. Nihon Kohden calls
   * its other inputs POL.
   */
  static boolean couldBeElectrode(String name, boolean hasNet) {
    String bare = WRAPPING.matcher(name.strip()).replaceAll("");
    if (name.matches("(?i)pol .*") || (!hasNet && bare.matches("(?i)e[12]([-:].*)?"))) {
      return isOnScalp(bare);
    }
    return ELECTRODE.matcher(ChannelChoice.undecorated(name)).matches()
        || SCALP_FIRST.matcher(name).matches();
  }
}
