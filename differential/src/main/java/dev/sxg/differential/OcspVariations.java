package dev.sxg.differential;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Variations of the OCSP answer, and of the SCTs that travel with it. */
final class OcspVariations {
  private static final String SCT_LIST = "1.3.6.1.4.1.11129.2.4.5";
  private static final long DAY = 86_400;

  private OcspVariations() {}

  static List<Variation> all() {
    return Stream.of(
            times(), statements(), extensions(), frames(), scts(), ResponderVariations.all())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Variation> times() {
    return List.of(
        new Variation(
            "ocsp-this-update",
            (draft, dice) ->
                draft.ocsp.thisUpdate =
                    time(
                        draft,
                        dice.pick(-8 * DAY, -5 * DAY, -4 * DAY, 1 - 4 * DAY, -DAY, -60L, DAY))),
        new Variation(
            "ocsp-next-update",
            (draft, dice) ->
                draft.ocsp.nextUpdate =
                    time(
                        draft,
                        dice.pick(-DAY, -60L, 7200L, 7 * DAY - 7201, 7 * DAY - 7200, 400 * DAY))),
        new Variation("ocsp-no-next-update", (draft, dice) -> draft.ocsp.nextUpdate = null),
        new Variation(
            "ocsp-produced-at",
            (draft, dice) ->
                draft.ocsp.producedAt =
                    time(
                        draft,
                        dice.pick(
                            -10 * DAY - 1, -10 * DAY, -8 * DAY, DAY, 50 * DAY, 50 * DAY + 1))),
        new Variation(
            "ocsp-produced-at-spelling",
            (draft, dice) -> draft.ocsp.producedAt = spelled(draft.now.minusSeconds(7200), dice)),
        new Variation(
            "ocsp-this-update-spelling",
            (draft, dice) -> draft.ocsp.thisUpdate = spelled(draft.now.minusSeconds(7200), dice)),
        new Variation(
            "ocsp-next-update-spelling",
            (draft, dice) ->
                draft.ocsp.nextUpdate = spelled(draft.now.plus(Duration.ofDays(2)), dice)));
  }

  private static List<Variation> statements() {
    return List.of(
        new Variation("ocsp-status", (draft, dice) -> draft.ocsp.status = status(draft, dice)),
        new Variation(
            "ocsp-id-hash",
            (draft, dice) -> {
              String[] hash = hash(dice);
              draft.ocsp.idHash = hash[0];
              draft.ocsp.idAlgorithm = Der.sequence(Der.oid(hash[1]), Der.nul());
            }),
        inData("ocsp-id-parameters", (data, dice) -> parameters(singles(data).at(0, 0, 0), dice)),
        inData(
            "ocsp-id-bytes",
            (data, dice) -> damage(singles(data).at(0, 0, dice.between(1, 3)), dice)),
        inData("ocsp-no-statement", (data, dice) -> singles(data).children.clear()),
        inData(
            "ocsp-many-statements",
            (data, dice) -> {
              for (int i = dice.pick(2, 20, 200); i > 0; i--) {
                Der other = singles(data).at(0).copy();
                other.at(0, 3).become(Der.integer(i));
                singles(data).add(other);
              }
            }),
        second("ocsp-second-status", true, (draft, dice) -> field(1, status(draft, dice))),
        second(
            "ocsp-second-dates",
            true,
            (draft, dice) -> {
              Der status = dice.pick(Der.of(0x80), Der.of(0x82), Der.of(0xa1, time(draft, -DAY)));
              Der start = time(draft, dice.pick(-9 * DAY, -6 * DAY, -3600L, DAY));
              long end = dice.pick(0L, -60L, DAY / 2, 20 * DAY);
              return single -> {
                single.become(Der.sequence(single.at(0), status, start));
                if (end != 0) {
                  single.add(Der.explicit(0, time(draft, end)));
                }
              };
            }),
        second("ocsp-other-status", false, (draft, dice) -> field(1, status(draft, dice))),
        second("ocsp-other-time", false, (draft, dice) -> field(2, spelled(draft.now, dice))),
        second(
            "ocsp-other-revocation-time",
            false,
            (draft, dice) -> field(1, Der.of(0xa1, spelled(draft.now, dice)))),
        second(
            "ocsp-other-hash",
            false,
            (draft, dice) -> single -> single.at(0, 0, 0).become(Der.oid(hash(dice)[1]))),
        second(
            "ocsp-other-id-bytes",
            false,
            (draft, dice) -> single -> damage(single.at(0, dice.between(1, 3)), dice)),
        second(
            "ocsp-other-extension",
            false,
            (draft, dice) -> single -> single.add(Der.explicit(1, Der.sequence(extension(dice))))),
        second(
            "ocsp-other-structure", false, (draft, dice) -> single -> restructure(single, dice)));
  }

  private static List<Variation> extensions() {
    return List.of(
        new Variation(
            "ocsp-response-extension",
            (draft, dice) -> draft.ocsp.responseExtensions.add(extension(dice))),
        new Variation(
            "ocsp-single-extension",
            (draft, dice) -> draft.ocsp.singleExtensions.add(extension(dice))),
        new Variation(
            "ocsp-extension-twice",
            (draft, dice) -> {
              Der twice = Der.extension("1.2.3.4", false, Der.nul());
              eitherList(draft, dice).add(twice, twice.copy());
            }),
        new Variation(
            "ocsp-extension-flag",
            (draft, dice) ->
                eitherList(draft, dice)
                    .add(
                        Der.sequence(
                            Der.oid(dice.pick("1.2.3.4", SCT_LIST)),
                            new Der(1, Bytes.hex(dice.pick("00", "01", "ff", "", "ffff"))),
                            Der.octets(new byte[2])))),
        new Variation(
            "ocsp-extension-oid",
            (draft, dice) ->
                eitherList(draft, dice)
                    .add(
                        Der.sequence(
                            new Der(
                                6,
                                Bytes.hex(
                                    dice.pick(
                                        "",
                                        "2a8001",
                                        "2a83",
                                        "2a" + "ff".repeat(12) + "01",
                                        "2a" + "01".repeat(80)))),
                            Der.octets(new byte[0])))),
        new Variation(
            "ocsp-extension-value",
            (draft, dice) ->
                eitherList(draft, dice)
                    .add(
                        Der.extension(
                            "1.2.3.5",
                            false,
                            Der.raw(
                                Bytes.concat(
                                    Bytes.hex(dice.pick("", "04", "30", "3080")),
                                    Bytes.random(dice, dice.pick(0, 30, 9000))))))),
        inData(
            "ocsp-empty-extensions",
            (data, dice) ->
                (dice.pick(true, false) ? data : singles(data).at(0))
                    .add(dice.pick(Der.explicit(1, Der.sequence()), Der.explicit(1)))));
  }

  private static List<Variation> frames() {
    return List.of(
        inData(
            "ocsp-version",
            (data, dice) ->
                data.children.add(
                    0,
                    Der.explicit(
                        0, new Der(2, Bytes.hex(dice.pick("00", "01", "ff", "0000", "")))))),
        inData("ocsp-data-structure", OcspVariations::restructure),
        inData("ocsp-single-structure", (data, dice) -> restructure(singles(data).at(0), dice)),
        new Variation(
            "ocsp-envelope-structure",
            (draft, dice) -> draft.ocsp.envelopeEdits.add(response -> restructure(response, dice))),
        new Variation(
            "ocsp-field-after-last",
            (draft, dice) ->
                draft.ocsp.envelopeEdits.add(
                    response ->
                        dice.pick(
                                response,
                                response.at(1),
                                response.at(1, 0),
                                response.at(1, 0, 1),
                                response.at(1, 0, 1, 0),
                                response.at(1, 0, 1, 0, 1))
                            .add(
                                dice.pick(
                                    Der.nul(),
                                    Der.explicit(0, Der.sequence()),
                                    Der.explicit(1, Der.sequence()))))),
        new Variation(
            "ocsp-response-status",
            (draft, dice) ->
                draft.ocsp.envelopeEdits.add(
                    response ->
                        response.at(0).content =
                            Bytes.hex(
                                dice.pick(
                                    "01",
                                    "03",
                                    "04",
                                    "06",
                                    "07",
                                    "ff",
                                    "0000",
                                    "",
                                    "0100000000")))),
        new Variation(
            "ocsp-response-type",
            (draft, dice) ->
                draft.ocsp.envelopeEdits.add(response -> damage(response.at(1, 0, 0), dice))),
        new Variation(
            "ocsp-signature-bytes",
            (draft, dice) -> draft.ocsp.afterSigning.add(basic -> damage(basic.at(2), dice))),
        new Variation(
            "ocsp-signature-parameters",
            (draft, dice) -> draft.ocsp.afterSigning.add(basic -> parameters(basic.at(1), dice))));
  }

  private static List<Variation> scts() {
    return List.of(
        new Variation(
            "sct-list",
            (draft, dice) -> {
              List<byte[]> members = new ArrayList<>();
              for (int i = dice.pick(1, 2, 40); i > 0; i--) {
                members.add(vector(sct(0, dice)));
              }
              draft.scts = vector(Bytes.concat(members.toArray(byte[][]::new)));
            }),
        new Variation(
            "sct-later-version",
            (draft, dice) -> draft.scts = vector(vector(sct(dice.pick(1, 255), dice)))),
        new Variation(
            "sct-broken-list",
            (draft, dice) ->
                draft.scts =
                    dice.pick(
                        new byte[0],
                        new byte[2],
                        vector(new byte[2]),
                        sct(0, dice),
                        Bytes.random(dice, 50))),
        new Variation(
            "sct-broken-member",
            (draft, dice) ->
                draft.scts =
                    vector(vector(Arrays.copyOf(sct(0, dice), dice.pick(1, 33, 100, 200))))),
        new Variation(
            "sct-in-answer",
            (draft, dice) ->
                draft.ocsp.singleExtensions.add(
                    Der.extension(
                        SCT_LIST,
                        dice.pick(true, false),
                        dice.pick(
                            Der.octets(vector(vector(sct(0, dice)))),
                            Der.octets(new byte[1]),
                            Der.nul())))),
        new Variation(
            "sct-of-issuer",
            (draft, dice) -> {
              byte[] list =
                  dice.pick(true, false)
                      ? vector(vector(sct(0, dice)))
                      : new byte[dice.between(0, 2)];
              draft.chainEdits.add(
                  chain ->
                      chain
                          .children
                          .get(chain.children.size() - 1)
                          .put(Cbor.text("sct"), Cbor.bytes(list)));
            }));
  }

  /** Chooses an edit of a statement. */
  private interface StatementEdit {
    Consumer<Der> choose(Draft draft, Dice dice);
  }

  /** Adds an edited copy of the statement, about the leaf or another, before or after it. */
  private static Variation second(String name, boolean aboutLeaf, StatementEdit edit) {
    return new Variation(
        name,
        (draft, dice) ->
            draft.ocsp.beforeSigning.add(
                data -> {
                  Der copy = singles(data).at(0).copy();
                  if (!aboutLeaf) {
                    copy.at(0, 3).become(Der.integer(77));
                  }
                  edit.choose(draft, dice).accept(copy);
                  singles(data).children.add(dice.between(0, 1), copy);
                }));
  }

  private static Variation inData(String name, BiConsumer<Der, Dice> edit) {
    return new Variation(
        name, (draft, dice) -> draft.ocsp.beforeSigning.add(data -> edit.accept(data, dice)));
  }

  private static Consumer<Der> field(int index, Der value) {
    return single -> single.at(index).become(value);
  }

  private static Der singles(Der data) {
    return data.children.stream().filter(field -> field.tag == 0x30).findFirst().orElseThrow();
  }

  private static Der eitherList(Draft draft, Dice dice) {
    return dice.pick("single", "response").equals("single")
        ? draft.ocsp.singleExtensions
        : draft.ocsp.responseExtensions;
  }

  private static Der time(Draft draft, long secondsFromNow) {
    return Der.generalizedTime(draft.now.plusSeconds(secondsFromNow));
  }

  private static Der spelled(Instant time, Dice dice) {
    String ending =
        dice.pick(
            "00Z",
            "00.5Z",
            "00.000Z",
            "00.123456Z",
            "00,5Z",
            "00.Z",
            "Z",
            "00",
            "00+0000",
            "00z",
            "60Z",
            "61Z",
            "UTCTime");
    byte[] minutes = Arrays.copyOf(Der.generalizedTime(time).content, 12);
    return ending.equals("UTCTime")
        ? Der.utcTime(time)
        : new Der(0x18, Bytes.concat(minutes, Bytes.latin1(ending)));
  }

  private static Der status(Draft draft, Dice dice) {
    Der revoked = Der.of(0xa1, time(draft, dice.pick(-DAY, DAY)));
    Der withReason =
        revoked
            .copy()
            .add(Der.explicit(0, new Der(0x0a, new byte[] {(byte) dice.between(-1, 11)})));
    return dice.pick(
        Der.of(0x80),
        Der.of(0x82),
        revoked,
        withReason,
        withReason,
        Der.of(0x80, Der.nul()),
        Der.of(0xa0),
        Der.of(0xa0, Der.nul()),
        Der.of(0x82, Der.nul()),
        Der.of(0x83),
        Der.of(0xa1));
  }

  private static String[] hash(Dice dice) {
    return dice.pick(
            "SHA-256 2.16.840.1.101.3.4.2.1",
            "SHA-384 2.16.840.1.101.3.4.2.2",
            "SHA-512 2.16.840.1.101.3.4.2.3",
            "SHA-224 2.16.840.1.101.3.4.2.4",
            "MD5 1.2.840.113549.2.5",
            "SHA-1 1.2.3.4")
        .split(" ", -1);
  }

  private static Der extension(Dice dice) {
    String oid =
        dice.pick(
            "1.2.3.4",
            "1.3.6.1.5.5.7.48.1.2",
            "1.3.6.1.5.5.7.48.1.6",
            "1.3.6.1.5.5.7.48.1.9",
            "2.5.29.21",
            SCT_LIST);
    return Der.extension(oid, dice.pick(true, false), Der.octets(Bytes.random(dice, 16)));
  }

  private static void parameters(Der algorithm, Dice dice) {
    algorithm.become(
        Der.sequence(
            algorithm.at(0),
            Der.raw(Bytes.hex(dice.pick("", "0500", "050100", "05000500", "020100", "3000")))));
  }

  private static void damage(Der value, Dice dice) {
    byte[] bytes = value.content.clone();
    switch (dice.pick("flip", "first", "cut", "pad", "append", "empty")) {
      case "flip" -> bytes[dice.nextInt(bytes.length)] ^= (byte) (1 << dice.nextInt(8));
      case "first" -> bytes[0] ^= 1;
      case "cut" -> bytes = Arrays.copyOf(bytes, bytes.length - 1);
      case "pad" -> bytes = Bytes.concat(new byte[1], bytes);
      case "append" -> bytes = Bytes.concat(bytes, new byte[1]);
      default -> bytes = new byte[0];
    }
    value.content = bytes;
  }

  /** Changes the frame of any one value in a tree. */
  private static void restructure(Der tree, Dice dice) {
    List<Der> nodes = tree.nodes();
    Der node = nodes.get(dice.between(0, nodes.size() - 1));
    switch (dice.pick("long", "indefinite", "tag", "extra", "repeat", "drop", "wrap")) {
      case "long" -> node.lengthPadding = 1;
      case "indefinite" -> node.lengthPadding = -1;
      case "tag" -> node.tag ^= dice.pick(1, 2, 0x20, 0x40, 0x80);
      case "extra" -> node.add(Der.nul());
      case "repeat" -> node.become(Der.raw(Bytes.concat(node.encode(), node.encode())));
      case "drop" -> node.become(Der.raw(new byte[0]));
      default -> node.become(Der.sequence(node.copy()));
    }
  }

  private static byte[] sct(int version, Dice dice) {
    return Bytes.concat(
        new byte[] {(byte) version},
        Bytes.random(dice, 40),
        Bytes.hex("00000403"),
        vector(Bytes.random(dice, 70)));
  }

  private static byte[] vector(byte[] content) {
    return Bytes.concat(Bytes.bigEndian(content.length, 2), content);
  }
}
