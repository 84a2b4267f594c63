package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcceptTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      text/html,application/signed-exchange;v=b3,*/*;q=0.8              | true
      Application/Signed-Exchange ; Q=1.000 ; V="b3"                    | true
      application/signed-exchange;v=b2, application/signed-exchange;v=b3| true
      text/html,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7        | false
      application/signed-exchange;v=b3;q=0.999                          | false
      application/signed-exchange;v=b3;q=0.001                          | false
      application/signed-exchange;v=b3;q=0.0                            | false
      application/signed-exchange;v=b3;q=1.001                          | false
      application/signed-exchange;v=b3;q=NaN                            | false
      application/signed-exchange;v=b33                                 | false
      application/signed-exchange                                       | false
      a/b;c=",application/signed-exchange;v=b3,"                        | false
      */*, application/*;v=b3                                           | false
      """)
  void asksForAnExchangeByNameAndWeight(String accept, boolean wants) {
    assertEquals(wants, Accept.wantsExchange(accept));
  }

  @Test
  void noHeaderAsksForNone() {
    assertFalse(Accept.wantsExchange(null));
  }
}
