package dev.sxg.differential;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of the file's frame, the payload's encoding and the chain file. */
final class FramingVariations {
  private FramingVariations() {}

  static List<Variation> all() {
    return Stream.of(frame(), payload(), chainItems(), chainFile()).flatMap(List::stream).toList();
  }

  private static List<Variation> frame() {
    return List.of(
        new Variation(
            "frame-magic",
            (draft, dice) -> {
              byte[] magic =
                  Bytes.latin1(
                      dice.pick("sxg1-b2\0", "sxg1-b4\0", "SXG1-B3\0", "sxg1-b3 ", "sxg1\0\0\0\0"));
              draft.fileEdits.add(
                  file -> Bytes.concat(magic, Arrays.copyOfRange(file, 8, file.length)));
            }),
        new Variation(
            "frame-cut",
            (draft, dice) ->
                draft.fileEdits.add(
                    file -> Arrays.copyOf(file, Math.min(dice.between(0, 560), file.length - 1)))),
        new Variation(
            "frame-length",
            (draft, dice) ->
                draft.fileEdits.add(
                    file -> {
                      int afterUrl = 10 + Short.toUnsignedInt(ByteBuffer.wrap(file).getShort(8));
                      int at = dice.pick(8, 9, afterUrl, afterUrl + 2, afterUrl + 3, afterUrl + 5);
                      file[at] = (byte) (file[at] + dice.pick(-1, 1, 8));
                      return file;
                    })),
        new Variation(
            "frame-bit",
            (draft, dice) ->
                draft.fileEdits.add(
                    file -> {
                      // Only the signed headers and the payload, which end the file.
                      file[file.length - dice.between(1, 120)] ^= (byte) (1 << dice.nextInt(8));
                      return file;
                    })));
  }

  private static List<Variation> payload() {
    return List.of(
        new Variation(
            "payload-records",
            (draft, dice) -> {
              draft.recordSize = dice.pick(1, 2, 31, 32, 33, 4096, 16_383, 16_384, 16_385, 65_536);
              int length = draft.recordSize * dice.between(0, 3) + dice.between(-1, 1);
              draft.payload = Bytes.latin1("a".repeat(Math.max(0, length)));
            }),
        new Variation(
            "payload-record-size",
            (draft, dice) -> {
              long size =
                  dice.pick(
                      0L,
                      1L,
                      30L,
                      31L,
                      32L,
                      16_384L,
                      16_385L,
                      1L << 31,
                      (1L << 32) + 4096,
                      Long.MIN_VALUE + 4096,
                      -1L);
              draft.bodyEdits.add(body -> ByteBuffer.wrap(body).putLong(size).array());
            }),
        new Variation(
            "payload-empty",
            (draft, dice) -> {
              draft.payload = new byte[0];
              byte[] body =
                  Bytes.hex(
                      dice.pick(
                          "",
                          "00",
                          "0000000000001000",
                          "0000000000000000",
                          "0000000000004001",
                          "000000000000100000"));
              draft.bodyEdits.add(none -> body);
            }),
        new Variation(
            "payload-end",
            (draft, dice) -> {
              draft.recordSize =
                  dice.pick(1, 16, draft.payload.length + 1, Math.max(1, draft.payload.length));
              int change = dice.pick(-33, -32, -16, -15, -1, 1, 31, 32, 33);
              draft.bodyEdits.add(body -> Arrays.copyOf(body, Math.max(0, body.length + change)));
            }),
        new Variation(
            "payload-empty-last-record",
            (draft, dice) -> {
              byte[] record = Bytes.latin1("a".repeat(dice.pick(1, 16, 4096)));
              byte[] last = Bytes.sha256(new byte[1]);
              byte[] first = Bytes.sha256(Bytes.concat(record, last, new byte[] {1}));
              draft.headers.set("digest", "mi-sha256-03=" + Bytes.base64(first));
              draft.bodyEdits.add(
                  body -> Bytes.concat(Bytes.bigEndian(record.length, 8), record, last));
            }));
  }

  private static List<Variation> chainItems() {
    return List.of(
        inChain(
            "chain-width",
            (chain, dice) -> dice.pickFrom(chain.nodes()).width = dice.pick(-1, 1, 2, 4, 8)),
        inChain(
            "chain-type", (chain, dice) -> dice.pickFrom(chain.nodes()).major = dice.between(0, 7)),
        inChain(
            "chain-magic",
            (chain, dice) ->
                chain.children.set(
                    0, Cbor.text(dice.pick("", "\ud83d\udcdc", "\ud83d\udcdc\u26d3\ufe0f")))),
        inChain(
            "chain-order", (chain, dice) -> Collections.rotate(chain.children.get(1).children, 2)),
        inChain(
            "chain-without",
            (chain, dice) -> {
              List<Cbor> entries = entry(chain, dice).children;
              int at = 2 * dice.between(0, entries.size() / 2 - 1);
              entries.subList(at, at + 2).clear();
            }),
        inChain(
            "chain-known-key",
            (chain, dice) ->
                entry(chain, dice).put(Cbor.text(dice.pick("cert", "ocsp", "sct")), item(dice))),
        inChain(
            "chain-other-key",
            (chain, dice) -> entry(chain, dice).put(item(dice), Cbor.text("value"))),
        inChain(
            "chain-other-value",
            (chain, dice) ->
                entry(chain, dice).put(Cbor.text(dice.pick("x", "CERT", "extension")), item(dice))),
        inChain(
            "chain-nesting",
            (chain, dice) -> {
              Cbor value = Cbor.text("");
              for (int depth = dice.between(10, 20); depth > 0; depth--) {
                value = new Cbor(4, value);
              }
              entry(chain, dice).put(Cbor.text("deep"), value);
            }),
        inChain("chain-other-item", (chain, dice) -> chain.children.add(item(dice))),
        inChain(
            "chain-size",
            (chain, dice) -> {
              int size = 102_400 + dice.between(-1, 1);
              Cbor padding = Cbor.bytes(new byte[70_000]);
              chain.children.get(1).put(Cbor.text("padding"), padding);
              padding.content = new byte[70_000 + size - chain.encode().length];
            }));
  }

  private static List<Variation> chainFile() {
    return List.of(
        new Variation(
            "chain-end",
            (draft, dice) -> {
              int change = dice.pick(-100_000, -100, -1, 1, 2);
              draft.chainFileEdits.add(
                  file -> Arrays.copyOf(file, Math.max(0, file.length + change)));
            }),
        new Variation(
            "chain-sct-list",
            (draft, dice) ->
                draft.scts =
                    Bytes.hex(
                        dice.pick(
                            "",
                            "00",
                            "0000",
                            "00020000",
                            "0003000100",
                            "0003000101",
                            "000300010100",
                            "0004000101"))),
        new Variation(
            "chain-sct",
            (draft, dice) -> {
              byte[] sct =
                  Bytes.concat(
                      Bytes.bigEndian(dice.pick(0, 0, 1), 1),
                      Bytes.random(dice, 32),
                      Bytes.bigEndian(dice.pick(0L, 1L << 40, -1L), 8),
                      Bytes.hex(dice.pick("0000", "000100")),
                      Bytes.hex(dice.pick("0403", "0401", "0909")),
                      Bytes.hex(dice.pick("0000", "000130", "00013000", "0002")));
              draft.scts =
                  Bytes.concat(
                      Bytes.bigEndian(sct.length + 2, 2), Bytes.bigEndian(sct.length, 2), sct);
            }));
  }

  private static Variation inChain(String name, BiConsumer<Cbor, Dice> edit) {
    return new Variation(
        name, (draft, dice) -> draft.chainEdits.add(chain -> edit.accept(chain, dice)));
  }

  private static Cbor entry(Cbor chain, Dice dice) {
    return chain.children.get(dice.between(1, chain.children.size() - 1));
  }

  /** Picks an item of any type, well formed or not, and notes its encoding. */
  private static Cbor item(Dice dice) {
    Cbor notUtf8 = Cbor.bytes(Bytes.hex(dice.nextBoolean() ? "ff" : "eda080"));
    notUtf8.major = 3;
    List<Cbor> items =
        List.of(
            Cbor.head(0, 1),
            Cbor.head(0, Long.MAX_VALUE),
            Cbor.head(0, -1),
            Cbor.head(1, 0),
            Cbor.head(1, Long.MAX_VALUE),
            Cbor.head(1, -1),
            Cbor.bytes(new byte[0]),
            Cbor.bytes(Bytes.hex("3000")),
            Cbor.text(""),
            Cbor.text("a\0"),
            Cbor.text("\uffff"),
            notUtf8,
            new Cbor(4),
            new Cbor(5),
            new Cbor(5, Cbor.head(0, 1), Cbor.head(0, 1)),
            new Cbor(5, new Cbor(4), Cbor.head(0, 1)),
            new Cbor(5, Cbor.head(1, 0), Cbor.text(""), Cbor.head(0, 24), Cbor.text("")),
            new Cbor(5, Cbor.head(0, 24), Cbor.text(""), Cbor.head(1, 0), Cbor.text("")),
            Cbor.head(6, 1, Cbor.head(0, 1)),
            Cbor.head(7, 0),
            Cbor.head(7, 20),
            Cbor.head(7, 22),
            Cbor.head(7, 23),
            Cbor.head(7, 32),
            Cbor.head(7, 0x3c00),
            Cbor.head(7, 0x3f80_0001));
    Cbor item = items.get(dice.nextInt(items.size()));
    dice.note(HexFormat.of().formatHex(item.encode()));
    return item;
  }
}
