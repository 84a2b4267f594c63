package dev.sxg.differential;

import java.nio.charset.StandardCharsets;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Variations of certificates, paths and roots. */
final class CertificateVariations {
  /** A change that fits any certificate of the path. */
  @FunctionalInterface
  interface Change {
    void apply(CertificateDraft certificate, Draft draft, Dice dice);
  }

  private CertificateVariations() {}

  static List<Variation> all() {
    Map<String, Change> changes = new TreeMap<>(ExtensionVariations.changes());
    changes.putAll(fields());
    List<Variation> all = new ArrayList<>();
    changes.forEach(
        (name, change) -> {
          all.add(
              new Variation(
                  "leaf-" + name, (draft, dice) -> change.apply(draft.leaf, draft, dice)));
          all.add(
              new Variation(
                  "issuer-" + name, (draft, dice) -> change.apply(draft.issuer(), draft, dice)));
          all.add(
              new Variation(
                  "root-" + name, (draft, dice) -> change.apply(draft.root(), draft, dice)));
        });
    all.addAll(paths());
    all.addAll(ExtensionVariations.nameConstraints());
    all.addAll(ExtensionVariations.rareNameConstraints());
    all.add(new Variation("path-policies", ExtensionVariations::policies));
    return all;
  }

  private static Map<String, Change> fields() {
    Map<String, Change> all = new TreeMap<>();
    all.put("hash", (it, draft, dice) -> it.hash = dice.pick("SHA1", "SHA224", "SHA384", "SHA512"));
    all.put(
        "serial",
        (it, draft, dice) -> {
          String start = dice.pick("00", "01", "80", "0001", "ff80", "0080");
          it.serial =
              new Der(
                  2, Bytes.concat(Bytes.hex(start), Bytes.random(dice, dice.pick(8, 19, 20, 40))));
        });
    all.put(
        "version",
        (it, draft, dice) -> it.version = Der.explicit(0, Der.integer(dice.pick(0, 1, 3))));
    all.put("time-form", CertificateVariations::timeForm);
    all.put(
        "dates",
        (it, draft, dice) -> {
          Instant start = draft.now.plus(Duration.ofDays(dice.pick(-89, -40, -1, 1)));
          it.notBefore = Der.utcTime(start);
          it.notAfter = Der.utcTime(start.plus(Duration.ofDays(dice.pick(-1, 30, 90, 90, 91))));
        });
    all.put(
        "name-string",
        (it, draft, dice) -> {
          Der value =
              new Der(
                  dice.pick(0x0c, 0x13, 0x14, 0x16, 0x1c, 0x1e, 0x12, 0x1a, 0x04),
                  Bytes.hex(
                      dice.pick(
                          "6162",
                          "615f",
                          "612a",
                          "6126",
                          "c3a9",
                          "e9",
                          "",
                          "00000061",
                          "d800",
                          "fffe",
                          "2020")));
          it.subject.add(
              Der.set(
                  Der.sequence(
                      Der.oid(
                          dice.pick(
                              "2.5.4.3",
                              "2.5.4.10",
                              "2.5.4.5",
                              "2.5.4.9",
                              "1.2.3.4",
                              "0.9.2342.19200300.100.1.25")),
                      value)));
        });
    all.put(
        "name-shape",
        (it, draft, dice) ->
            it.subject.add(
                Der.raw(
                    Bytes.hex(
                        dice.pick(
                            "3100",
                            "31143008060355040a0c01613008060355040b0c0162",
                            "31143008060355040b0c01623008060355040a0c0161",
                            "310c300a060355040a0c01610500")))));
    all.putAll(framing());
    return all;
  }

  private static Map<String, Change> framing() {
    Map<String, Change> all = new TreeMap<>();
    all.put(
        "unique-id",
        (it, draft, dice) -> {
          Der id =
              new Der(
                  dice.pick(0x81, 0x82, 0x84),
                  Bytes.hex(dice.pick("00aa", "01aa", "01ab", "00", "08aa")));
          int place = dice.pick(7, 7, 8);
          it.beforeSigning.add(fields -> fields.children.add(place, id));
        });
    all.put(
        "algorithm-parameters",
        (it, draft, dice) -> {
          String where = dice.pick("inner", "outer", "both");
          if (!where.equals("outer")) {
            it.beforeSigning.add(fields -> fields.at(2).add(Der.nul()));
          }
          if (!where.equals("inner")) {
            it.afterSigning.add(whole -> whole.at(1).add(Der.nul()));
          }
        });
    all.put("wrong-signer", (it, draft, dice) -> it.signingKey = Keys.p256("stranger"));
    all.put(
        "long-length",
        (it, draft, dice) -> {
          int field = dice.between(0, 7);
          it.beforeSigning.add(fields -> fields.at(field).lengthPadding = 1);
        });
    all.put(
        "extra-field",
        (it, draft, dice) -> {
          int field = dice.pick(0, 4, 6, 7);
          it.beforeSigning.add(fields -> fields.at(field).add(Der.nul()));
        });
    all.put(
        "key-parameters",
        (it, draft, dice) -> {
          Der info = it.publicKeyInfo();
          info.at(0).add(Der.nul());
          it.publicKeyInfo = info;
        });
    return all;
  }

  private static void timeForm(CertificateDraft it, Draft draft, Dice dice) {
    boolean generalized = dice.pick(true, false);
    Instant end = draft.now.plus(Duration.ofDays(20));
    Der time = generalized ? Der.generalizedTime(end) : Der.utcTime(end);
    byte[] minutes = Arrays.copyOf(time.content, time.content.length - 3);
    it.notAfter =
        new Der(
            time.tag,
            Bytes.concat(
                minutes,
                Bytes.latin1(dice.pick("00Z", "00Z", "Z", "00.5Z", "00+0000", "00", "60Z"))));
  }

  private static List<Variation> paths() {
    return List.of(
        new Variation("path-no-intermediate", (draft, dice) -> draft.intermediates.clear()),
        new Variation("path-root-in-chain", (draft, dice) -> draft.rootInChain = true),
        new Variation("path-longer", (draft, dice) -> lengthen(draft, dice.between(1, 4))),
        new Variation(
            "path-shuffled",
            (draft, dice) -> {
              lengthen(draft, 2);
              draft.pathEdits.add(list -> Collections.shuffle(list.subList(1, list.size()), dice));
            }),
        new Variation(
            "path-repeats",
            (draft, dice) -> draft.pathEdits.add(list -> list.addAll(List.copyOf(list)))),
        new Variation("path-stray", CertificateVariations::stray),
        new Variation(
            "path-junk",
            (draft, dice) -> {
              byte[] junk = Bytes.hex(dice.pick("3000", "00", "30030201"));
              draft.pathEdits.add(list -> list.add(junk));
            }),
        new Variation(
            "path-key",
            (draft, dice) ->
                (dice.pick(true, false) ? draft.root() : draft.issuer()).key =
                    Keys.of(
                        dice.pick(
                            "secp384r1", "secp521r1", "RSA1024", "RSA2048", "RSA2056", "Ed25519"),
                        "authority")),
        new Variation("path-pss", CertificateVariations::pss),
        new Variation("path-respelled", CertificateVariations::respell));
  }

  static void lengthen(Draft draft, int by) {
    for (int i = 0; i < by; i++) {
      String name = "ca" + draft.intermediates.size() + ".example.com";
      draft.intermediates.add(CertificateDraft.authority(name, Keys.p256(name), draft.now));
    }
  }

  /** Adds a certificate that the path does not need, which may be a faulty twin of the issuer. */
  private static void stray(Draft draft, Dice dice) {
    CertificateDraft stray =
        CertificateDraft.authority(
            dice.pick("Issuing CA", "Stray"), Keys.p256(dice.pick("issuer", "stray")), draft.now);
    stray.serial = Der.integer(7);
    switch (dice.pick("expired", "unparsable", "critical", "no-ca")) {
      case "expired" -> stray.notAfter = stray.notBefore;
      case "unparsable" -> stray.put("1.3.6.1.5.5.7.1.1", false, Der.sequence());
      case "critical" -> stray.put("1.2.3.4", true, Der.nul());
      default -> stray.remove(CertificateDraft.BASIC_CONSTRAINTS);
    }
    draft.pathEdits.add(
        list -> list.add(1, stray.signedBy(draft.path().get(draft.path().size() - 1))));
  }

  private static void pss(Draft draft, Dice dice) {
    int hash = dice.between(1, 3);
    int mask = dice.pick(hash, hash, hash, 1);
    int salt = dice.pick(16 + 16 * hash, 16 + 16 * hash, 0, 32, 100);
    boolean withNull = dice.pick(true, false);
    Der parameters =
        Der.sequence(
            Der.explicit(0, sha2(hash, withNull)),
            Der.explicit(1, Der.sequence(Der.oid("1.2.840.113549.1.1.8"), sha2(mask, withNull))),
            Der.explicit(2, Der.integer(salt)));
    if (dice.pick(false, false, false, true)) {
      parameters.add(Der.explicit(3, Der.integer(1)));
    }
    draft.issuer().key = Keys.of("RSA2048", "authority");
    draft.leaf.algorithm =
        new Algorithm(
            Der.sequence(Der.oid("1.2.840.113549.1.1.10"), parameters),
            "RSASSA-PSS",
            new PSSParameterSpec(
                "SHA-" + (128 + 128 * hash),
                "MGF1",
                new MGF1ParameterSpec("SHA-" + (128 + 128 * mask)),
                salt,
                1));
  }

  private static Der sha2(int arc, boolean withNull) {
    Der identifier = Der.sequence(Der.oid("2.16.840.1.101.3.4.2." + arc));
    return withNull ? identifier.add(Der.nul()) : identifier;
  }

  /** Has an intermediate name its issuer in another spelling. */
  private static void respell(Draft draft, Dice dice) {
    lengthen(draft, 2);
    int top = draft.intermediates.size() - 1;
    boolean accent = dice.pick(false, false, true);
    draft.intermediates.get(top).subject = Der.name(accent ? "\u00e9 ca" : "e ca");
    String text =
        accent
            ? dice.pick("\u00e9 CA", "\u00c9 ca")
            : dice.pick("e ca", "E CA", " e  ca ", "e\tca");
    int tag = dice.pick(0x0c, 0x13, 0x14, 0x16, 0x1e);
    Der name = Der.name(text);
    name.at(0, 0, 1)
        .become(
            tag == 0x1e
                ? new Der(tag, text.getBytes(StandardCharsets.UTF_16BE))
                : Der.text(tag, text));
    draft.intermediates.get(top - 1).issuer = name;
  }
}
