package dev.sxg.differential;

import java.nio.charset.StandardCharsets;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of who signs the OCSP answer, and how. */
final class ResponderVariations {
  private static final String OCSP_SIGNING = "1.3.6.1.5.5.7.3.9";

  private ResponderVariations() {}

  static List<Variation> all() {
    return Stream.of(signers(), delegateFields(), delegates()).flatMap(List::stream).toList();
  }

  private static List<Variation> signers() {
    return List.of(
        new Variation(
            "ocsp-hash",
            (draft, dice) -> draft.ocsp.hash = dice.pick("SHA1", "SHA224", "SHA384", "SHA512")),
        new Variation(
            "ocsp-wrong-signer",
            (draft, dice) ->
                draft.ocsp.signingKey = Keys.p256(dice.pick("root", "leaf", "stranger"))),
        new Variation(
            "ocsp-responder-by-key",
            (draft, dice) -> {
              CertificateDraft named =
                  dice.pick(true, false) ? delegate(draft) : draft.path().get(1);
              draft.ocsp.responderId =
                  Der.explicit(
                      2,
                      Der.octets(
                          Bytes.hash(dice.pick("SHA-1", "SHA-1", "SHA-256"), named.keyBits())));
            }),
        new Variation(
            "ocsp-responder-name-case",
            (draft, dice) ->
                draft.ocsp.responderId =
                    Der.explicit(
                        1,
                        Der.name(
                            dice.pick(
                                "ISSUING ca",
                                " Issuing  CA ",
                                "Issuing\tCA",
                                "Issuing CA\n",
                                "Issuing\u00a0CA",
                                "\uff29ssuing CA",
                                "IssuingCA",
                                "Shared Root")))),
        new Variation(
            "ocsp-responder-name-type",
            (draft, dice) -> {
              int tag = dice.pick(0x13, 0x14, 0x16, 0x1a, 0x1e, 0x04);
              Der name = Der.name("");
              name.at(0, 0, 1)
                  .become(
                      new Der(
                          tag,
                          "Issuing CA"
                              .getBytes(
                                  tag == 0x1e
                                      ? StandardCharsets.UTF_16BE
                                      : StandardCharsets.UTF_8)));
              draft.ocsp.responderId = Der.explicit(1, name);
            }),
        new Variation(
            "ocsp-carried-junk",
            (draft, dice) ->
                carry(
                    draft, dice.pick(Der.sequence(), Der.nul(), Der.sequence(Der.integer(1))), 1)),
        new Variation(
            "ocsp-carried-certificates",
            (draft, dice) -> {
              CertificateDraft other =
                  new CertificateDraft(
                      "Bystander",
                      Keys.of(dice.pick("secp256r1", "RSA1024", "Ed25519"), "bystander"),
                      draft.now,
                      dice.pick(5, 100));
              other.version =
                  dice.pick(other.version, Der.raw(new byte[0]), Der.explicit(0, Der.integer(1)));
              carry(draft, Der.raw(other.signedBy(other)), dice.pick(0, 1, 17, 40));
            }));
  }

  private static List<Variation> delegateFields() {
    return List.of(
        delegated(
            "ocsp-delegate-key",
            (responder, dice) ->
                responder.key =
                    Keys.of(
                        dice.pick(
                            "secp256r1", "secp384r1", "secp521r1", "RSA1024", "RSA2048", "Ed25519"),
                        "responder")),
        delegated(
            "ocsp-delegate-hash",
            (responder, dice) -> responder.hash = dice.pick("SHA1", "SHA224", "SHA384", "SHA512")),
        delegated(
            "ocsp-delegate-forged",
            (responder, dice) -> responder.signingKey = Keys.p256(dice.pick("root", "responder"))),
        delegated(
            "ocsp-delegate-issuer",
            (responder, dice) ->
                responder.issuer =
                    Der.name(dice.pick("issuing  ca", "Issuing\u00a0CA", "Shared Root"))),
        delegated(
            "ocsp-delegate-subject",
            (responder, dice) ->
                responder.subject =
                    dice.pick(
                        Der.name("Issuing CA"),
                        Der.name("R\u00e9pondeur"),
                        Der.sequence(),
                        Der.sequence(
                            Der.set(Der.sequence(Der.oid("2.5.4.3"), Der.text(0x13, "a_b")))))),
        delegated(
            "ocsp-delegate-serial",
            (responder, dice) ->
                responder.serial = new Der(2, Bytes.hex(dice.pick("00", "ff", "01".repeat(21))))),
        delegated(
            "ocsp-delegate-purpose",
            (responder, dice) ->
                responder.put(
                    CertificateDraft.EXTENDED_KEY_USAGE,
                    dice.pick(true, false),
                    Der.sequence(
                        Stream.of(
                                dice.pick(
                                        "2.5.29.37.0", "1.3.6.1.5.5.7.3.1", "1.2.3 " + OCSP_SIGNING)
                                    .split(" ", -1))
                            .map(Der::oid)
                            .toArray(Der[]::new)))),
        delegated(
            "ocsp-delegate-no-purpose",
            (responder, dice) -> responder.remove(CertificateDraft.EXTENDED_KEY_USAGE)),
        delegated(
            "ocsp-delegate-key-usage",
            (responder, dice) ->
                responder.put(
                    CertificateDraft.KEY_USAGE,
                    dice.pick(true, false),
                    new Der(
                        3, Bytes.hex(dice.pick("0780", "0640", "0520", "0186", "00", "0781"))))),
        delegated(
            "ocsp-delegate-is-ca",
            (responder, dice) ->
                responder.put(
                    CertificateDraft.BASIC_CONSTRAINTS,
                    true,
                    dice.pick(
                        Der.sequence(),
                        Der.sequence(Der.bool(true)),
                        Der.sequence(Der.bool(false))))),
        delegated("ocsp-delegate-extension", ResponderVariations::addExtension),
        delegated(
            "ocsp-delegate-empty-extension",
            (responder, dice) ->
                responder.put(
                    dice.pick(
                        "1.3.6.1.5.5.7.1.1", "2.5.29.17", "2.5.29.30", "2.5.29.32", "2.5.29.36"),
                    false,
                    Der.sequence())));
  }

  private static List<Variation> delegates() {
    return List.of(
        new Variation(
            "ocsp-delegate-dates",
            (draft, dice) -> {
              delegate(draft).notBefore =
                  Der.utcTime(draft.now.plus(Duration.ofHours(dice.pick(-100, -1, 5))));
              delegate(draft).notAfter =
                  Der.generalizedTime(draft.now.plus(Duration.ofHours(dice.pick(-1, 6, 900_000))));
            }),
        new Variation(
            "ocsp-delegate-absent",
            (draft, dice) -> {
              delegate(draft);
              draft.ocsp.afterSigning.add(basic -> basic.at(3, 0).children.clear());
            }),
        new Variation(
            "ocsp-delegate-rsa-hash",
            (draft, dice) -> {
              delegate(draft).key = Keys.of("RSA2048", "responder");
              draft.ocsp.hash = dice.pick("SHA1", "SHA256", "SHA384", "SHA512");
            }),
        new Variation(
            "ocsp-delegate-pss",
            (draft, dice) -> {
              delegate(draft).key = Keys.of("RSA2048", "responder");
              int bits = dice.pick(256, 384, 512);
              draft.ocsp.algorithm =
                  pss(bits, dice.pick(bits, bits, 256), dice.pick(bits / 8, bits / 8, 0, 21));
            }));
  }

  private static void addExtension(CertificateDraft responder, Dice dice) {
    String oid =
        dice.pick(
            "1.3.6.1.5.5.7.48.1.5",
            "1.2.3.4",
            "2.5.29.14",
            "2.5.29.17",
            "2.5.29.30",
            "2.5.29.32",
            "2.5.29.33",
            "2.5.29.36",
            "2.5.29.54");
    Der value =
        switch (oid) {
          case "2.5.29.14" -> Der.octets(new byte[20]);
          case "2.5.29.17" -> Der.sequence(Der.text(0x82, "ocsp.example.net"));
          case "2.5.29.30" ->
              Der.sequence(Der.explicit(0, Der.sequence(Der.text(0x82, "example.net"))));
          case "2.5.29.32" -> Der.sequence(Der.sequence(Der.oid("2.23.140.1.2.1")));
          case "2.5.29.33" -> Der.sequence(Der.sequence(Der.oid("1.2.3"), Der.oid("1.2.4")));
          case "2.5.29.36" -> Der.sequence(new Der(0x80, new byte[] {(byte) dice.between(0, 1)}));
          case "2.5.29.54" -> Der.integer(0);
          default -> Der.nul();
        };
    responder.put(oid, dice.pick(true, false), value);
  }

  private static Algorithm pss(int bits, int maskBits, int salt) {
    Der parameters =
        Der.sequence(
            Der.explicit(0, sha2(bits)),
            Der.explicit(1, Der.sequence(Der.oid("1.2.840.113549.1.1.8"), sha2(maskBits))),
            Der.explicit(2, Der.integer(salt)));
    return new Algorithm(
        Der.sequence(Der.oid("1.2.840.113549.1.1.10"), parameters),
        "RSASSA-PSS",
        new PSSParameterSpec(
            "SHA-" + bits, "MGF1", new MGF1ParameterSpec("SHA-" + maskBits), salt, 1));
  }

  private static Der sha2(int bits) {
    return Der.sequence(Der.oid("2.16.840.1.101.3.4.2." + (bits / 128 - 1)), Der.nul());
  }

  private static Variation delegated(String name, BiConsumer<CertificateDraft, Dice> change) {
    return new Variation(name, (draft, dice) -> change.accept(delegate(draft), dice));
  }

  private static CertificateDraft delegate(Draft draft) {
    if (draft.ocsp.responder == null) {
      draft.ocsp.responder =
          new CertificateDraft("Responder", Keys.p256("responder"), draft.now, 30)
              .put(CertificateDraft.EXTENDED_KEY_USAGE, false, Der.sequence(Der.oid(OCSP_SIGNING)));
    }
    return draft.ocsp.responder;
  }

  private static void carry(Draft draft, Der certificate, int copies) {
    draft.ocsp.afterSigning.add(
        basic -> {
          if (basic.children.size() == 3) {
            basic.add(Der.explicit(0, Der.sequence()));
          }
          for (int i = 0; i < copies; i++) {
            basic.at(3, 0).children.add(0, certificate.copy());
          }
        });
  }
}
