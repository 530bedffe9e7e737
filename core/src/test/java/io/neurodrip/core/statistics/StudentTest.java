package io.neurodrip.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudentTest {
  /** As printed in tables of the distribution. */
  @ParameterizedTest
  @CsvSource({"2,4.3027", "3,3.1824", "5,2.5706", "7,2.3646", "30,2.0423", "1000,1.9623"})
  void agreesWithPublishedQuantiles(double freedom, double quantile) {
    assertThat(Student.quantile(freedom)).isCloseTo(quantile, within(5e-4));
  }
}
