package dev.sxg.differential;

import java.util.stream.Collectors;

/**
 * A member of the Signature header. Values are written as they stand, and an empty one as a bare
 * name. In them {sig}, {cert-sha256}, {cert-url}, {validity-url}, {date} and {expires} stand for
 * what the draft has and signs.
 */
final class MemberDraft {
  String label = "sig1";
  final Fields parameters =
      new Fields()
          .add("cert-sha256", "*{cert-sha256}*")
          .add("cert-url", "\"{cert-url}\"")
          .add("date", "{date}")
          .add("expires", "{expires}")
          .add("integrity", "\"digest/mi-sha256-03\"")
          .add("sig", "*{sig}*")
          .add("validity-url", "\"{validity-url}\"");

  String template() {
    return parameters.entries.stream()
        .map(each -> ";" + each.getKey() + (each.getValue().isEmpty() ? "" : "=" + each.getValue()))
        .collect(Collectors.joining("", label, ""));
  }
}
