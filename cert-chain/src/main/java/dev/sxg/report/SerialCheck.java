package dev.sxg.report;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** A check as a serialised {@link SxgException} holds it. Changing this changes that form. */
record SerialCheck(
    String code,
    String section,
    String rule,
    Reason.Kind kind,
    Check.Status status,
    String message,
    String cure,
    Map<String, String> values,
    int signature)
    implements Serializable {
  static SerialCheck of(Check check) {
    Reason reason = check.reason();
    return new SerialCheck(
        reason.code(),
        reason.section(),
        reason.rule(),
        reason.kind,
        check.status(),
        check.message(),
        check.cure(),
        new LinkedHashMap<>(check.values()),
        check.signature().orElse(0));
  }

  Check toCheck() {
    Reason reason = new Reason(code, section, rule, kind);
    Check check =
        switch (status) {
          case PASSED -> Check.passed(reason);
          case FAILED -> Check.failed(reason, message, cure);
          case SKIPPED -> Check.skipped(reason, message);
        };
    for (Map.Entry<String, String> value : values.entrySet()) {
      check = check.with(value.getKey(), value.getValue());
    }
    return signature == 0 ? check : check.forSignature(signature);
  }
}
