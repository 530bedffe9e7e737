package io.neurodrip.connectors.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.simulation.Simulation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DictionaryFileTest {
  /** An array as the format's specification lays it out, of big-endian doubles. */
  private static byte[] array(String type, boolean fortran, String shape, double... values) {
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': "
            + shape
            + ", }\n";
    ByteBuffer bytes =
        ByteBuffer.allocate(10 + header.length() + 8 * values.length)
            .put("\u0093NUMPY\1\0".getBytes(ISO_8859_1))
            .put((byte) header.length())
            .put((byte) 0)
            .put(header.getBytes(US_ASCII));
    Arrays.stream(values).forEach(bytes::putDouble);
    return bytes.array();
  }

  private static Dictionary decode(Map<String, byte[]> arrays) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> array : arrays.entrySet()) {
        zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
        zip.write(array.getValue());
      }
    }
    return DictionaryFile.decode(bytes.toByteArray(), "d.npz");
  }

  private static final byte[] RATE = array(">f8", false, "()", 100);

  @Test
  void aWhitenedDictionaryComesBackWhole() {
    float[][] u = {{0.6f, 0.8f}, {1, 0}};
    float[][] v = {{0, 1, 0}, {0.8f, 0, -0.6f}};
    List<AtomProfile> profiles =
        List.of(
            new AtomProfile(
                new float[] {0.5f, 0.9f},
                v[0],
                0,
                1.5,
                new AtomProfile.Usual(9, 0.7, 40, 1, new float[0][])),
            new AtomProfile(
                new float[] {1, -0.2f},
                v[1],
                11,
                2,
                new AtomProfile.Usual(5, 0.3, 1, 0, new float[][] {{1, 2}, {3, 4}})));
    Dictionary saved =
        new Dictionary(
            new Atoms.RankOne(u, v),
            100,
            List.of("C3", "C4"),
            null,
            new double[] {1, 1},
            2.0,
            null,
            List.of(),
            List.of(),
            new Whitening(Flattening.of(1, 1, 30, 100), profiles));
    byte[] archive = DictionaryFile.encode(saved);
    assertThat(DictionaryFile.decode(archive, "d.npz")).usingRecursiveComparison().isEqualTo(saved);
    assertThat(new NpzReader(archive, "d.npz").number("format_version")).isEqualTo(2);
    byte[] damaged =
        new NpzWriter(new NpzReader(archive, "d.npz")).numbers("filters", new double[3]).toBytes();
    assertThatThrownBy(() -> DictionaryFile.decode(damaged, "d.npz"))
        .hasMessageContaining("d.npz is damaged");
  }

  @Test
  void fortranOrderIsTheSameDictionary() throws IOException {
    Dictionary rows =
        decode(
            Map.of(
                "sfreq",
                RATE,
                "d",
                array(">f8", false, "(2, 2, 3)", 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)));
    Dictionary columns =
        decode(
            Map.of(
                "sfreq",
                RATE,
                "d",
                array(">f8", true, "(2, 2, 3)", 0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11)));
    assertThat(columns.atoms().value(1, 0, 2)).isEqualTo(8);
    assertThat(columns.id())
        .isEqualTo(rows.id())
        .isEqualTo(DictionaryFile.decode(DictionaryFile.encode(rows), "copy").id());
  }

  @Test
  void everyKeyComesBack() {
    Dictionary written =
        new Dictionary(
            new Atoms.RankOne(new float[][] {{1, 2}}, new float[][] {{3, 4, 5}}),
            128,
            List.of("Cz", "µ🧠"),
            new Band(1, Double.POSITIVE_INFINITY),
            new double[] {1e-13, 2},
            0.5);
    assertThat(DictionaryFile.decode(DictionaryFile.encode(written), "copy"))
        .usingRecursiveComparison()
        .isEqualTo(written);
  }

  @Test
  void whatIsWrongIsNamed() {
    byte[] row = array(">f8", false, "(1, 2)", 1, 2);
    Map.of(
            "pickled",
                Map.of("sfreq", RATE, "u", row, "v", row, "ch_names", array("|O", false, "(2,)")),
            "lacks the key sfreq (it has u, v)", Map.of("u", row, "v", row),
            "must be atoms × length, but its shape is (2)",
                Map.of("sfreq", RATE, "u", row, "v", array(">f8", false, "(2,)", 1, 2)),
            "holds NaN",
                Map.of("sfreq", RATE, "u", row, "v", array(">f8", false, "(1, 1)", Double.NaN)),
            "shorter than its header",
                Map.of("sfreq", RATE, "u", row, "v", array(">f8", false, "(1, 9999999999)", 1)),
            "newer neurodrip", Map.of("format_version", RATE))
        .forEach(
            (message, arrays) ->
                assertThatThrownBy(() -> decode(arrays))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }

  @Property(tries = 300, seed = "1")
  void aDamagedFileIsRefusedOrReadWhole(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = DictionaryFile.encode(Simulation.dictionary());
    byte[] damaged =
        Arrays.copyOf(
            whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length));
    damaged[random.nextInt(damaged.length)] ^= (byte) (1 + random.nextInt(255));
    try {
      assertThat(DictionaryFile.decode(damaged, "d.npz").id())
          .isEqualTo(Simulation.dictionary().id());
    } catch (BadInputException e) {
      assertThat(e).hasMessageContaining("d.npz");
    }
  }
}
