package dev.sxg.differential;

import static dev.sxg.differential.Texts.anyCharacter;
import static dev.sxg.differential.Texts.madeOf;
import static dev.sxg.differential.Texts.oneOf;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Variations of the Signature header: its syntax, its first member and its later ones. */
final class SignatureHeaderVariations {
  private static final String[] NAMES = {
    "sig", "integrity", "cert-url", "cert-sha256", "validity-url", "date", "expires"
  };
  private static final String[] ITEMS = {
    "",
    "\"\"",
    "**",
    "*AA==*",
    "*AA*",
    "*A*",
    "*AB==*",
    "*AA=*",
    "*_-8=*",
    "*AA ==*",
    "*AA===*",
    "*====*",
    ":AA==:",
    "0",
    "-0",
    "-1",
    "007",
    "1.5",
    "1.",
    ".5",
    "1.1234567",
    "123456789012345.1",
    "1e3",
    "9223372036854775807",
    "9223372036854775808",
    "-9223372036854775808",
    "00000000000000000001",
    "?1",
    "?0",
    "?T",
    "word",
    "W/x:y",
    "\"a\\\"b\"",
    "\"a\\b\"",
    "\"a,b;c\"",
    "(a b)"
  };
  private static final String KEY = "*" + "A".repeat(43) + "=*";

  private SignatureHeaderVariations() {}

  static List<Variation> all() {
    return Stream.of(syntax(), firstMember(), laterMembers()).flatMap(List::stream).toList();
  }

  private static List<Variation> syntax() {
    return List.of(
        oneOf(
            "sig-label",
            (draft, label) -> draft.members.get(0).label = label,
            "a",
            "A",
            "a-b",
            "a/b:c",
            "1",
            "",
            "*a",
            "\"a\"",
            "_a"),
        anyCharacter("sig-label-character", (draft, c) -> draft.members.get(0).label = "a" + c),
        oneOf(
            "sig-start",
            (draft, text) -> draft.signatureHeaderEdits.add(header -> text + header),
            " ",
            "\t",
            " \t ",
            ",",
            ";",
            "\n",
            "a, "),
        oneOf(
            "sig-end",
            (draft, text) -> draft.signatureHeaderEdits.add(header -> header + text),
            " ",
            "\t",
            ",",
            ", ",
            ";",
            "\r\n",
            "\0",
            ", a"),
        oneOf("sig-semicolon", spelling(";"), " ;", "; ", "\t;\t", ";;", "\n;", ","),
        oneOf(
            "sig-equals",
            spelling("date="),
            "date =",
            "date= ",
            "date==",
            "Date=",
            "date=+",
            "date=0",
            "date=0000000000"),
        oneOf("sig-padding", spelling("=*"), "*", "==*", "= *"),
        new Variation(
            "sig-slip", (draft, dice) -> draft.signatureHeaderEdits.add(Texts.slip(dice))),
        new Variation(
            "sig-length",
            (draft, dice) -> {
              int length = dice.between(16_382, 16_386);
              draft.signatureHeaderEdits.add(
                  header -> header + " ".repeat(Math.max(0, length - header.length())));
            }));
  }

  private static List<Variation> firstMember() {
    return List.of(
        new Variation(
            "sig-order", (draft, dice) -> Collections.shuffle(first(draft).entries, dice)),
        oneOf("sig-missing", (draft, name) -> first(draft).remove(name), NAMES),
        new Variation(
            "sig-repeated",
            (draft, dice) -> first(draft).entries.add(dice.pickFrom(first(draft).entries))),
        new Variation(
            "sig-value", (draft, dice) -> first(draft).set(dice.pick(NAMES), dice.pick(ITEMS))),
        oneOf("sig-extra-value", (draft, item) -> first(draft).add("extra", item), ITEMS),
        madeOf(
            "sig-extra-number",
            (draft, item) -> first(draft).add("number", item),
            "-",
            ".",
            "0",
            "1",
            "12345",
            "999999999"),
        madeOf(
            "sig-extra-bytes",
            (draft, item) -> first(draft).add("bytes", "*" + item + "*"),
            "A",
            "QQ",
            "AAAA",
            "=",
            "/w",
            "+"),
        anyCharacter("sig-extra-name", (draft, c) -> first(draft).add("x" + c + "y", "1")),
        anyCharacter("sig-extra-token", (draft, c) -> first(draft).add("token", "x" + c + "y")),
        anyCharacter("sig-extra-string", (draft, c) -> first(draft).add("string", "\"" + c + "\"")),
        oneOf("sig-ed25519key", (draft, key) -> first(draft).add("ed25519key", key), KEY, "**", ""),
        oneOf(
            "sig-integrity",
            (draft, name) -> first(draft).set("integrity", "\"" + name + "\""),
            "Digest/mi-sha256-03",
            "digest/MI-SHA256-03",
            "digest",
            "mi-draft2",
            "digest/mi-sha256-03/",
            " digest/mi-sha256-03"),
        new Variation(
            "sig-lifetime",
            (draft, dice) ->
                draft.expires = draft.date + dice.pick(0, -1, 60, 604_799, 604_800, 604_801)),
        new Variation(
            "sig-date",
            (draft, dice) ->
                draft.date =
                    dice.pick(0L, -1L, draft.date + 86_400, Long.MAX_VALUE, -Long.MAX_VALUE)),
        new Variation(
            "sig-expires", (draft, dice) -> draft.expires = dice.pick(0L, -1L, Long.MAX_VALUE)),
        new Variation(
            "sig-bytes",
            (draft, dice) -> {
              int more = dice.pick(-1, 1, 8);
              draft.sigEdits.add(sig -> Arrays.copyOf(sig, sig.length + more));
            }));
  }

  private static List<Variation> laterMembers() {
    return List.of(
        new Variation(
            "later-copies",
            (draft, dice) ->
                Stream.generate(MemberDraft::new)
                    .limit(dice.between(1, 12))
                    .forEach(draft.members::add)),
        oneOf(
            "later-label",
            (draft, label) -> later(draft).label = label,
            "b",
            "B",
            "",
            "2",
            "\"b\""),
        oneOf("later-missing", (draft, name) -> later(draft).parameters.remove(name), NAMES),
        new Variation(
            "later-value",
            (draft, dice) -> later(draft).parameters.set(dice.pick(NAMES), dice.pick(ITEMS))),
        oneOf("later-sig", laterParameter("sig"), "**", "*AA==*", KEY),
        oneOf("later-integrity", laterParameter("integrity"), "\"\"", "\" \"", "\"other\""),
        oneOf("later-date", laterParameter("date"), "-1", "0", "9223372036854775807", "1.0"),
        oneOf("later-expires", laterParameter("expires"), "-1", "0", "-9223372036854775807"),
        oneOf(
            "later-cert-sha256",
            laterParameter("cert-sha256"),
            KEY,
            "**",
            "*" + "A".repeat(44) + "*"),
        new Variation(
            "later-ed25519key",
            (draft, dice) -> {
              Fields parameters = later(draft).parameters.add("ed25519key", KEY);
              if (dice.pick(true, false)) {
                parameters.remove("cert-url").remove("cert-sha256");
              }
            }),
        new Variation(
            "later-is-the-good-one",
            (draft, dice) -> {
              later(draft);
              first(draft).set("sig", KEY);
            }));
  }

  /** Adds a good member after the others. */
  static MemberDraft later(Draft draft) {
    MemberDraft member = new MemberDraft();
    draft.members.add(member);
    return member;
  }

  private static BiConsumer<Draft, String> laterParameter(String name) {
    return (draft, value) -> later(draft).parameters.set(name, value);
  }

  private static BiConsumer<Draft, String> spelling(String usual) {
    return (draft, other) -> draft.signatureHeaderEdits.add(header -> header.replace(usual, other));
  }

  private static Fields first(Draft draft) {
    return draft.members.get(0).parameters;
  }
}
