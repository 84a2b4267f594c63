package dev.sxg.core.internal.rules;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The two headers that guard the payload. */
public final class PayloadRules {
  private static final String ENCODING = "content-encoding";
  private static final String DIGEST = "digest";
  private static final String DIGEST_PREFIX = Wire.CODING + "=";
  private static final String SIGN_AGAIN = "sign the response again with a tool that writes b3";

  private PayloadRules() {}

  /** Returns the headers of a payload once it is encoded. */
  public static Map<String, String> encoded(Map<String, String> headers, byte[] digest) {
    Map<String, String> fields = new LinkedHashMap<>(headers);
    HeaderFields.add(fields, ENCODING, Wire.CODING);
    HeaderFields.add(
        fields, DIGEST, DIGEST_PREFIX.concat(Base64.getEncoder().encodeToString(digest)));
    return fields;
  }

  /** Returns the headers of a payload once it is decoded. */
  public static Map<String, String> decoded(Map<String, String> headers) {
    Map<String, String> fields = new LinkedHashMap<>(headers);
    List<String> codings = Tokens.split(fields.getOrDefault(ENCODING, ""));
    fields.keySet().removeAll(List.of(ENCODING, DIGEST, "content-length"));
    if (codings.size() > 1) {
      fields.put(ENCODING, String.join(", ", codings.subList(0, codings.size() - 1)));
    }
    return fields;
  }

  public static Check checkRecordSize(long size) {
    if (size < 1 || size > Wire.MAX_RECORD) {
      return Check.failed(
              Reason.PAYLOAD_RECORD_SIZE,
              "the record size is " + size,
              "sign with records of 1 to " + Wire.MAX_RECORD + " bytes")
          .with("size", size);
    }
    return Check.passed(Reason.PAYLOAD_RECORD_SIZE);
  }

  /** Checks both headers, and returns the digest if the payload can be checked against it. */
  public static byte @Nullable [] check(Map<String, String> headers, List<Check> checks) {
    boolean encoded = checkEncoding(headers.getOrDefault(ENCODING, ""), checks);
    byte[] digest = checkDigest(headers.getOrDefault(DIGEST, ""), checks);
    return encoded ? digest : null;
  }

  private static boolean checkEncoding(String value, List<Check> checks) {
    List<String> codings = Tokens.split(value);
    if (codings.isEmpty() || codings.indexOf(Wire.CODING) != codings.size() - 1) {
      checks.add(
          Check.failed(
                  Reason.PAYLOAD_ENCODING,
                  "content-encoding does not name " + Wire.CODING + " once, and last",
                  SIGN_AGAIN)
              .with(ENCODING, value));
      return false;
    }
    checks.add(Check.passed(Reason.PAYLOAD_ENCODING));
    checks.add(
        value.equalsIgnoreCase(Wire.CODING)
            ? Check.passed(Reason.PAYLOAD_OTHER_ENCODING)
            : Check.failed(
                    Reason.PAYLOAD_OTHER_ENCODING,
                    "browsers take no other content coding beside " + Wire.CODING,
                    "sign the uncompressed payload, and compress the outer response")
                .with(ENCODING, value));
    return true;
  }

  private static byte @Nullable [] checkDigest(String value, List<Check> checks) {
    List<String> ours = new ArrayList<>(1);
    for (String item : value.split(",", -1)) {
      String digest = item.trim();
      if (digest.toLowerCase(Locale.ROOT).startsWith(DIGEST_PREFIX)) {
        ours.add(digest.substring(DIGEST_PREFIX.length()));
      }
    }
    byte[] digest = ours.size() == 1 ? decode(ours.get(0)) : null;
    if (digest == null) {
      checks.add(
          Check.failed(
                  Reason.PAYLOAD_DIGEST,
                  "digest does not hold exactly one "
                      + Wire.CODING
                      + " value of 32 bytes in base64",
                  SIGN_AGAIN)
              .with(DIGEST, value));
      return null;
    }
    checks.add(Check.passed(Reason.PAYLOAD_DIGEST));
    checks.add(
        value.equals(DIGEST_PREFIX.concat(ours.get(0)))
            ? Check.passed(Reason.PAYLOAD_OTHER_DIGEST)
            : Check.failed(
                    Reason.PAYLOAD_OTHER_DIGEST,
                    "browsers take nothing in digest but " + DIGEST_PREFIX + " and its value",
                    "sign the response without a Digest header of its own")
                .with(DIGEST, value));
    return digest;
  }

  private static byte @Nullable [] decode(String base64) {
    try {
      byte[] digest = Base64.getDecoder().decode(base64);
      return digest.length == Sha256.LENGTH && base64.endsWith("=") ? digest : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
