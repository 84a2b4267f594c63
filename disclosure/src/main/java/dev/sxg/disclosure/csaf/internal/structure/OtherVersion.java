package dev.sxg.disclosure.csaf.internal.structure;

import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.Optional;
import java.util.regex.Pattern;

/** A document of another version of CSAF, which the rules of 2.0 can't judge. */
public final class OtherVersion {
  private static final String CODE = "csaf.unsupported-version";
  private static final Pattern VERSION = Pattern.compile("(?!2\\.0++$)[1-9]\\d?\\.\\d{1,2}");

  private OtherVersion() {}

  /** The version, if it is another. What is no version at all is a fault of the structure. */
  public static Optional<String> of(Value root) {
    return Optional.of(property(root).text()).filter(VERSION.asMatchPredicate());
  }

  /** Reports another version, and says whether there was one. */
  public static boolean report(Value root, FindingLog log) {
    Optional<String> version = of(root);
    version.ifPresent(
        other ->
            log.error(
                CODE,
                property(root),
                "CSAF " + other + " is not supported, only 2.0, so nothing else was checked",
                "use a tool for CSAF " + other + ", or get the advisory in CSAF 2.0"));
    return version.isPresent();
  }

  private static Value property(Value root) {
    return root.get("document").get("csaf_version");
  }
}
