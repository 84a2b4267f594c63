package dev.sxg.differential;

import dev.sxg.differential.CertificateVariations.Change;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Variations of certificates' extensions: good values, damaged ones, and constraints. */
final class ExtensionVariations {
  private static final String NAME_CONSTRAINTS = "2.5.29.30";
  private static final String POLICIES = "2.5.29.32";
  private static final String MAPPINGS = "2.5.29.33";
  private static final String POLICY_CONSTRAINTS = "2.5.29.36";
  private static final String INHIBIT_ANY = "2.5.29.54";
  private static final String ANY_POLICY = "2.5.29.32.0";

  private ExtensionVariations() {}

  static Map<String, Change> changes() {
    Map<String, Change> all = new TreeMap<>();
    all.put(
        "basic-constraints",
        oneOf(
            CertificateDraft.BASIC_CONSTRAINTS,
            "3000",
            "3003010100",
            "30030101ff",
            "3003010101",
            "30060101ff020100",
            "30060101ff020101",
            "30070101ff02020100",
            "30060101ff0201ff",
            "3003020100",
            "30050101ff0500"));
    all.put(
        "key-usage",
        oneOf(
            CertificateDraft.KEY_USAGE,
            "03020284",
            "03020084",
            "03020285",
            "0303008400",
            "030100",
            "03020780",
            "03020204",
            "03020308"));
    all.put(
        "purposes",
        oneOf(
            CertificateDraft.EXTENDED_KEY_USAGE,
            "3000",
            "30060604551d2500",
            "300a06082b06010505070301",
            "300a06082b06010505070302",
            "301406082b0601050507030106082b06010505070303",
            "300c06082b060105050703010500"));
    all.put("key-id", oneOf("2.5.29.14", "0401aa", "0400", "0500", "0401aa00"));
    all.put(
        "authority-id",
        oneOf(
            "2.5.29.35",
            "3000",
            "30038001aa",
            "3003820101",
            "3008a103820161820101",
            "30058001aa0500",
            "0500"));
    all.put(
        "access",
        oneOf(
            "1.3.6.1.5.5.7.1.1",
            "3000",
            "300f300d06082b06010505073001860161",
            "300f300d06082b060105050730018601ff",
            "300f300d06082b06010505073002820161",
            "300c300a06082b06010505073001",
            "3007300506012a0500"));
    all.putAll(constraints());
    return all;
  }

  private static Map<String, Change> constraints() {
    Map<String, Change> all = new TreeMap<>();
    all.put(
        "policies",
        oneOf(
            POLICIES,
            "3000",
            "3005300306012a",
            "300a300306012a300306012a",
            "3007300506012a3000",
            "300e300c06012a3007300506012a0500",
            "3016301406012a300f300d06082b06010505070201160161"));
    all.put(
        "mappings",
        oneOf(
            MAPPINGS,
            "3000",
            "3008300606012a06012b",
            "300b300906012a0604551d2000",
            "3005300306012a"));
    all.put(
        "policy-constraints",
        oneOf(
            POLICY_CONSTRAINTS,
            "3000",
            "3003800100",
            "3003800101",
            "3003800102",
            "3003800103",
            "3003810100",
            "300480020100",
            "3006810100800105"));
    all.put("inhibit-any", oneOf(INHIBIT_ANY, "020100", "020200ff", "02020100", "0201ff", "0500"));
    all.put(
        "constraint-shape",
        oneOf(
            NAME_CONSTRAINTS,
            "3000",
            "3002a000",
            "3002a100",
            "300ca00a300882036f7267800100",
            "300ca00a300882036f7267810101",
            "300ea10c300a87080a000000ff00ff00",
            "300aa108300687040a000000",
            "3007a10530038201ff",
            "3006a00430028200"));
    all.putAll(others());
    return all;
  }

  private static Map<String, Change> others() {
    Map<String, Change> all = new TreeMap<>();
    all.put("crl-points", oneOf("2.5.29.31", "3000", "0500", "300b3009a007a0058603613a62"));
    all.put("netscape-type", oneOf("2.16.840.1.113730.1.1", "03020780", "03020640", "0500"));
    all.put("application-policies", oneOf("1.3.6.1.4.1.311.21.10", "3000"));
    all.put("poison", oneOf("1.3.6.1.4.1.11129.2.4.3", "0500"));
    all.put("unknown-extension", oneOf("1.2.3.4", "0500", "", "ff"));
    all.put(
        "without",
        (it, draft, dice) ->
            it.remove(
                dice.pick(
                    CertificateDraft.BASIC_CONSTRAINTS,
                    CertificateDraft.KEY_USAGE,
                    CertificateDraft.EXTENDED_KEY_USAGE,
                    CertificateDraft.SUBJECT_ALT_NAME)));
    all.put(
        "repeated-extension", (it, draft, dice) -> it.extensions.add(it.extensions.at(0).copy()));
    all.put(
        "critical-flag",
        (it, draft, dice) ->
            it.extensions.add(
                Der.sequence(
                    Der.oid(INHIBIT_ANY),
                    new Der(1, Bytes.hex(dice.pick("00", "01", "ff"))),
                    Der.of(4, Der.integer(1)))));
    all.put(
        "other-names",
        (it, draft, dice) ->
            it.put(
                CertificateDraft.SUBJECT_ALT_NAME,
                dice.pick(false, false, true),
                Der.sequence(
                    Der.text(0x82, draft.host),
                    Der.raw(
                        Bytes.hex(
                            dice.pick(
                                "8200",
                                "8201ff",
                                "8203615f62",
                                "8103614062",
                                "810161",
                                "860161",
                                "8603613a62",
                                "87040a000001",
                                "87030a0000",
                                "88012a",
                                "890161",
                                "a4023000",
                                "a400",
                                "a00706012aa0020500",
                                "a300"))))));
    return all;
  }

  private static Change oneOf(String oid, String... values) {
    return (it, draft, dice) ->
        it.put(oid, dice.pick(false, false, true), Der.raw(Bytes.hex(dice.pick(values))));
  }

  static List<Variation> nameConstraints() {
    return List.of(
        new Variation(
            "path-dns-constraints",
            (draft, dice) ->
                constrain(
                    draft,
                    dice,
                    Der.text(
                        0x82,
                        dice.pick(
                            "",
                            ".",
                            "org",
                            "example.org",
                            ".example.org",
                            "EXAMPLE.org.",
                            "www.example.org",
                            "a.example.org",
                            "ample.org",
                            "*.example.org")),
                    Der.text(
                        0x82,
                        dice.pick(
                            "www.example.org",
                            "*.example.org",
                            "example.org",
                            "A.example.org.",
                            "example.net")))),
        new Variation(
            "path-address-constraints",
            (draft, dice) ->
                constrain(
                    draft,
                    dice,
                    new Der(
                        0x87,
                        Bytes.hex(
                            dice.pick(
                                "0a000000ff000000",
                                "0a000001ff000000",
                                "0000000000000000",
                                "00".repeat(32)))),
                    new Der(0x87, Bytes.hex(dice.pick("0a010203", "0b010203", "01".repeat(16)))))),
        new Variation(
            "path-mail-constraints",
            (draft, dice) ->
                constrain(
                    draft,
                    dice,
                    Der.text(
                        0x81,
                        dice.pick(
                            "example.org", ".example.org", "a@example.org", "", "@example.org")),
                    Der.text(
                        0x81,
                        dice.pick(
                            "a@example.org",
                            "A@EXAMPLE.org",
                            "a@b.example.org",
                            "\"a b\"@example.org",
                            "a")))));
  }

  static List<Variation> rareNameConstraints() {
    return List.of(
        new Variation(
            "path-uri-constraints",
            (draft, dice) ->
                constrain(
                    draft,
                    dice,
                    Der.text(0x86, dice.pick("example.org", ".example.org")),
                    Der.text(
                        0x86,
                        dice.pick("https://example.org/", "https://a.example.org/", "urn:a")))),
        new Variation(
            "path-directory-constraints",
            (draft, dice) ->
                constrain(
                    draft,
                    dice,
                    Der.explicit(
                        4,
                        dice.pick(Der.sequence(), Der.name("WWW.example.org"), Der.name("Other"))),
                    Der.explicit(4, Der.name(dice.pick("www.example.org", "Other"))))));
  }

  private static void constrain(Draft draft, Dice dice, Der base, Der secondName) {
    CertificateVariations.lengthen(draft, dice.between(0, 1));
    List<CertificateDraft> path = draft.path();
    int level = dice.between(1, path.size() - 1);
    (level == path.size() - 1 ? draft.root() : path.get(level))
        .put(
            NAME_CONSTRAINTS,
            dice.pick(true, false),
            Der.sequence(Der.explicit(dice.between(0, 1), Der.sequence(base))));
    draft.leaf.put(
        CertificateDraft.SUBJECT_ALT_NAME,
        false,
        Der.sequence(Der.text(0x82, draft.host), secondName));
  }

  static void policies(Draft draft, Dice dice) {
    CertificateVariations.lengthen(draft, dice.between(0, 1));
    draft.root();
    for (CertificateDraft each : draft.path()) {
      each.put(
          POLICIES,
          false,
          Der.sequence(
              Der.sequence(Der.oid(dice.pick("1.2.1", "1.2.1", "1.2.2", ANY_POLICY, ANY_POLICY)))));
      switch (dice.pick("plain", "explicit", "explicit", "map", "inhibit")) {
        case "explicit" ->
            each.put(
                POLICY_CONSTRAINTS,
                true,
                Der.sequence(
                    new Der(0x80, new byte[] {(byte) dice.between(0, 2)}),
                    new Der(0x81, new byte[] {(byte) dice.between(0, 1)})));
        case "map" ->
            each.put(
                MAPPINGS, true, Der.sequence(Der.sequence(Der.oid("1.2.1"), Der.oid("1.2.2"))));
        case "inhibit" -> each.put(INHIBIT_ANY, true, Der.integer(dice.between(0, 1)));
        default -> {}
      }
    }
  }
}
