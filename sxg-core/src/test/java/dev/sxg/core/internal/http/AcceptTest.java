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
      text/html,application/signed-exchange;v=b3,*/*;q=0.8              | true  | true
      Application/Signed-Exchange ; Q=1.000 ; V="b3"                    | true  | true
      application/signed-exchange;v=b2, application/signed-exchange;v=b3| true  | true
      text/html,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7        | false | true
      application/signed-exchange;v=b3;q=0.999                          | false | true
      application/signed-exchange;v=b3;q=0.001                          | false | true
      application/signed-exchange;v=b3;q=0.0                            | false | false
      application/signed-exchange;v=b3;q=1.001                          | false | false
      application/signed-exchange;v=b3;q=NaN                            | false | false
      application/signed-exchange;v=b33                                 | false | false
      application/signed-exchange                                       | false | false
      a/b;c=",application/signed-exchange;v=b3,"                        | false | false
      */*, application/*;v=b3                                           | false | false
      """)
  void asksForAnExchangeByNameAndWeight(String accept, boolean wants, boolean allows) {
    assertEquals(wants, Accept.wantsExchange(accept));
    assertEquals(allows, Accept.allowsExchange(accept));
  }

  @Test
  void noHeaderAsksForNone() {
    assertFalse(Accept.allowsExchange(null));
  }
}
