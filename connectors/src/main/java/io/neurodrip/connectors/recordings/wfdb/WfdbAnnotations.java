package io.neurodrip.connectors.recordings.wfdb;

import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** An annotation file in the MIT format, whose words each hold a code and a step in time. */
final class WfdbAnnotations {
  /** The symbol of each code, from 0 on; a space for one that has none. */
  private static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  private static final int SKIP = 59;
  private static final int TEXT = 63;

  private WfdbAnnotations() {}

  /** Each annotation as a marker with its symbol. */
  static List<Stimulus> read(OpenFile file, double sfreq) {
    ByteBuffer words = file.read(0, (int) Math.min(1 << 28, file.size()));
    List<Stimulus> markers = new ArrayList<>();
    long sample = 0;
    while (words.remaining() >= Character.BYTES) {
      int word = words.getChar();
      int code = word >> 10;
      int value = word & 1023;
      if (word == 0 || (code == SKIP && words.remaining() < Integer.BYTES)) {
        break;
      }
      if (code == SKIP) {
        sample += Integer.rotateLeft(words.getInt(), 16);
      } else if (code == TEXT) {
        words.position(Math.min(words.limit(), words.position() + value + value % 2));
      } else if (code < SKIP) {
        sample += value;
        char symbol = code < SYMBOLS.length() ? SYMBOLS.charAt(code) : ' ';
        if (code > 0 && sample >= 0) {
          markers.add(
              new Stimulus(
                  (double) sample / sfreq,
                  symbol == ' ' ? String.valueOf(code) : String.valueOf(symbol)));
        }
      }
    }
    return markers;
  }
}
