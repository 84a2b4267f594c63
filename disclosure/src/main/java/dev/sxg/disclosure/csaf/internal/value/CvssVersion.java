package dev.sxg.disclosure.csaf.internal.value;

import dev.sxg.disclosure.csaf.internal.json.Value;
import java.util.List;

/** The versions of CVSS that CSAF 2.0 carries. */
public enum CvssVersion {
  V2_0("2.0", ""),
  V3_0("3.0", "CVSS:3.0/"),
  V3_1("3.1", "CVSS:3.1/");

  private final String number;
  private final String prefix;

  CvssVersion(String number, String prefix) {
    this.number = number;
    this.prefix = prefix;
  }

  /** The version of a {@code cvss_v3} object: the one it states, or else its vector's. */
  public static CvssVersion ofVersion3(Value cvss) {
    Value stated = cvss.get("version");
    boolean older =
        stated.is(V3_0.number)
            || (!stated.is(V3_1.number) && cvss.get("vectorString").text().startsWith(V3_0.prefix));
    return older ? V3_0 : V3_1;
  }

  public String number() {
    return number;
  }

  /** What a vector of this version starts with. */
  public String prefix() {
    return prefix;
  }

  public List<CvssMetric> metrics() {
    return this == V2_0 ? CvssMetric.VERSION_2 : CvssMetric.VERSION_3;
  }
}
