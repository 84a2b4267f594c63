package dev.sxg.core.internal.http;

import org.jspecify.annotations.Nullable;

/** What a request's Accept header says about signed exchanges. A wildcard never counts. */
public final class Accept {
  private static final String TYPE = "application/signed-exchange";

  private Accept() {}

  /**
   * Returns whether the client asks for a b3 exchange at q=1, as crawlers do. Browsers give a lower
   * weight, and are better served with the page itself.
   */
  public static boolean wantsExchange(@Nullable String accept) {
    return weight(accept) == Preference.FULL_WEIGHT;
  }

  private static int weight(@Nullable String accept) {
    if (accept == null || !Tokens.lowerCase(accept).contains(TYPE)) {
      return 0;
    }
    int best = 0;
    for (Preference preference : Preference.acceptable(accept)) {
      if (preference.value().equals(TYPE) && "b3".equals(preference.parameters().get("v"))) {
        best = Math.max(best, preference.weight());
      }
    }
    return best;
  }
}
