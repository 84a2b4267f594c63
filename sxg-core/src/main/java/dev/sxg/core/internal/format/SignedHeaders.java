package dev.sxg.core.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.cert.internal.cbor.CborWriter;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Section 3.2: the status and headers of a response.
 *
 * @param status the value of {@code :status}, not yet checked
 * @param fields the other headers, by name
 */
public record SignedHeaders(@Nullable String status, Map<String, String> fields) {
  private static final String STATUS = ":status";

  /** Reads the CBOR map, without judging names or values. */
  public static SignedHeaders parse(byte[] cbor) throws SxgException {
    CborReader reader = CborReader.of(cbor, "the header block", Reason.HEADERS_MALFORMED);
    Map<String, String> fields = new LinkedHashMap<>();
    for (int left = reader.readMap(); left > 0; left--) {
      fields.put(new String(reader.readBytes(), ISO_8859_1), new String(reader.readBytes(), UTF_8));
    }
    String status = fields.remove(STATUS);
    return new SignedHeaders(status, Collections.unmodifiableMap(fields));
  }

  /** Returns the canonical CBOR map. */
  public byte[] encode() {
    List<Map.Entry<byte[], byte[]>> pairs = new ArrayList<>(fields.size() + 1);
    if (status != null) {
      pairs.add(Map.entry(STATUS.getBytes(UTF_8), status.getBytes(UTF_8)));
    }
    fields.forEach(
        (name, value) -> pairs.add(Map.entry(name.getBytes(UTF_8), value.getBytes(UTF_8))));
    return CborWriter.byteStringMap(pairs);
  }

  /** Returns the status, or -1 if it is missing or not three digits. */
  public int statusCode() {
    if (status == null || status.length() != 3) {
      return -1;
    }
    for (int i = 0; i < 3; i++) {
      if (status.charAt(i) < '0' || status.charAt(i) > '9') {
        return -1;
      }
    }
    return Integer.parseInt(status);
  }

  /** Checks the form of the status, the names and the values. */
  public void checkForm(List<Check> checks) {
    checks.add(
        statusCode() >= 0
            ? Check.passed(Reason.STATUS_MALFORMED)
            : Check.failed(
                    Reason.STATUS_MALFORMED,
                    status == null ? ":status is missing" : ":status is not three digits",
                    "sign a status such as 200")
                .with("status", String.valueOf(status)));
    Check names = Check.passed(Reason.HEADERS_NAME);
    Check values = Check.passed(Reason.HEADERS_VALUE);
    for (Map.Entry<String, String> field : fields.entrySet()) {
      String name = field.getKey();
      if (!names.isFailed() && !isName(name)) {
        names =
            Check.failed(
                    Reason.HEADERS_NAME,
                    "'" + name + "' cannot be the name of a signed header",
                    "use a lower-case HTTP token other than signature")
                .with("name", name);
      }
      if (!values.isFailed() && !isValue(field.getValue())) {
        values =
            Check.failed(
                    Reason.HEADERS_VALUE,
                    "the value of " + name + " holds a line break or a zero byte",
                    "put the value on one line")
                .with("name", name);
      }
    }
    checks.add(names);
    checks.add(values);
  }

  /** Returns whether a header of this name can be signed. The Signature header cannot. */
  public static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) >= 'A' && name.charAt(i) <= 'Z') {
        return false;
      }
    }
    return Tokens.isToken(name) && !name.equals("signature");
  }

  private static boolean isValue(String value) {
    return value.indexOf('\r') < 0 && value.indexOf('\n') < 0 && value.indexOf(0) < 0;
  }
}
