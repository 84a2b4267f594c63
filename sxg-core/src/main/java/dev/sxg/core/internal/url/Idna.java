package dev.sxg.core.internal.url;

import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * UTS 46 with the URL Standard's options. A class of its own, so that ICU loads only on need. The
 * jar holds only the ICU data that this class uses, so any other use of ICU must be added in
 * pom.xml.
 */
final class Idna {
  /** Eight times what DNS can carry. Normalisation and Punycode take quadratic time. */
  private static final int LONGEST_DOMAIN = 2048;

  private static final IDNA UTS46 =
      IDNA.getUTS46Instance(
          IDNA.CHECK_BIDI
              | IDNA.CHECK_CONTEXTJ
              | IDNA.NONTRANSITIONAL_TO_ASCII
              | IDNA.NONTRANSITIONAL_TO_UNICODE);

  /** The URL Standard turns off CheckHyphens and VerifyDnsLength, which ICU always applies. */
  private static final Set<IDNA.Error> TOLERATED =
      Set.of(
          IDNA.Error.LEADING_HYPHEN,
          IDNA.Error.TRAILING_HYPHEN,
          IDNA.Error.HYPHEN_3_4,
          IDNA.Error.EMPTY_LABEL,
          IDNA.Error.LABEL_TOO_LONG,
          IDNA.Error.DOMAIN_NAME_TOO_LONG);

  private Idna() {}

  static @Nullable String toAscii(String domain) {
    if (domain.length() > LONGEST_DOMAIN) {
      return null;
    }
    IDNA.Info info = new IDNA.Info();
    try {
      StringBuilder ascii = UTS46.nameToASCII(domain, new StringBuilder(), info);
      return TOLERATED.containsAll(info.getErrors()) ? ascii.toString() : null;
    } catch (ICUException labelTooLongForPunycode) {
      return null;
    }
  }
}
