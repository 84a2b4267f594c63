package dev.sxg.report;

import dev.sxg.report.internal.support.Terminal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One rule, and how it went. Immutable. */
public final class Check {
  private static final int WHOLE_EXCHANGE = 0;
  private static final int LONGEST_TEXT = 1000;

  /** How a check went. */
  public enum Status {
    /** The rule holds. */
    PASSED,
    /** The rule is broken, or what it needs could not be had. */
    FAILED,
    /** The rule was not applied; the message says why. */
    SKIPPED
  }

  private final Reason reason;
  private final Status status;
  private final String message;
  private final String cure;
  private final Map<String, String> values;
  private final int signature;

  private Check(
      Reason reason,
      Status status,
      String message,
      String cure,
      Map<String, String> values,
      int signature) {
    this.reason = reason;
    this.status = status;
    this.message = message;
    this.cure = cure;
    this.values = values;
    this.signature = signature;
  }

  static Check newPassed(Reason reason) {
    return new Check(reason, Status.PASSED, reason.rule(), "", Map.of(), WHOLE_EXCHANGE);
  }

  /** Returns the check that says that a rule holds. */
  public static Check passed(Reason reason) {
    return reason.passed;
  }

  /** Returns a failure, with what was found and what to do about it. */
  public static Check failed(Reason reason, String message, String cure) {
    return new Check(
        reason, Status.FAILED, printable(message), printable(cure), Map.of(), WHOLE_EXCHANGE);
  }

  /** Returns a check that was not made, with why. */
  public static Check skipped(Reason reason, String why) {
    return new Check(reason, Status.SKIPPED, printable(why), "", Map.of(), WHOLE_EXCHANGE);
  }

  /** Returns a copy that also records one of the values compared. */
  public Check with(String name, Object value) {
    Map<String, String> more = new LinkedHashMap<>(values);
    more.put(name, printable(value.toString()));
    return new Check(reason, status, message, cure, Collections.unmodifiableMap(more), signature);
  }

  /** Returns a copy with another cure, for a program that knows its own users' way to it. */
  public Check withCure(String other) {
    return new Check(reason, status, message, printable(other), values, signature);
  }

  /** Returns a copy that is about one of several signatures, counted from 1. */
  public Check forSignature(int number) {
    if (number < 1) {
      throw new IllegalArgumentException("signatures are counted from 1");
    }
    return new Check(reason, status, message, cure, values, number);
  }

  /** Returns the rule's reason. */
  public Reason reason() {
    return reason;
  }

  /** Returns how the check went. */
  public Status status() {
    return status;
  }

  /** Returns whether the status is {@link Status#FAILED}. */
  public boolean isFailed() {
    return status == Status.FAILED;
  }

  /** Returns what was found, on one line with no control characters. The wording may change. */
  public String message() {
    return message;
  }

  /** Returns what to do about a failure, or an empty string. */
  public String cure() {
    return cure;
  }

  /** Returns the values that were compared, by name. */
  public Map<String, String> values() {
    return values;
  }

  /** Returns which signature this is about, counted from 1, if the exchange has several. */
  public OptionalInt signature() {
    return signature == WHOLE_EXCHANGE ? OptionalInt.empty() : OptionalInt.of(signature);
  }

  /** Returns the check as it stands in {@link Report#toMap()}. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("code", reason.code());
    fields.put("status", status.name().toLowerCase(Locale.ROOT));
    fields.put("section", reason.section());
    fields.put("message", message);
    fields.put("cure", cure.isEmpty() ? null : cure);
    fields.put("values", values);
    fields.put("signature", signature == WHOLE_EXCHANGE ? null : signature);
    return fields;
  }

  @Override
  public String toString() {
    String which = signature == WHOLE_EXCHANGE ? "" : " (signature " + signature + ")";
    return reason.code() + which + ": " + message + (cure.isEmpty() ? "" : "; " + cure);
  }

  /** Messages quote strangers' text, and end up in terminals and logs. */
  static String printable(String text) {
    return Terminal.safe(
        text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text);
  }
}
