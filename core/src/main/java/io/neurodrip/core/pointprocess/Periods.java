package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import java.io.Serializable;

/** The delays at which the periods before, during and after a stimulus begin, and the last ends. */
public record Periods(double before, double during, double after, double end)
    implements Serializable {
  public static final Periods DEFAULT = new Periods(-1.25, -0.25, 0.25, 1.25);

  public Periods {
    if (!(-60 <= before && before < during && during < after && after < end && end <= 60)) {
      throw new BadInputException(
          "--periods is four ascending times within 60 s of the stimulus, such as -1.25,-0.25,0.25,1.25");
    }
  }
}
