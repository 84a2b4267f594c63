package dev.sxg.core.internal.http;

import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draft, 5.1: whether a signed response suits a request, by the cache behaviour of
 * draft-ietf-httpbis-variants.
 *
 * <p>Chromium reads {@code variants-04} and {@code variant-key-04}. The names with no suffix are
 * read too, and they may also have the parenthesised syntax of revision 06.
 */
public final class Variants {
  private static final String CHROMIUM_SUFFIX = "-04";

  private record Axis(Negotiation mechanism, List<String> available) {
    Set<String> selectableByBrowsers() {
      return mechanism == Negotiation.ENCODING
          ? mechanism.select(
              available.stream()
                  .filter(Negotiation.INTEGRITY_CODING::equalsIgnoreCase)
                  .limit(1)
                  .toList(),
              Set.of())
          : mechanism.selectable(available);
    }
  }

  private record Offer(String keyHeader, List<Axis> axes, List<List<String>> keys) {
    /** Each key is tried against each axis, so the cross product is never built. */
    boolean hasKeyIn(List<Set<String>> values) {
      return keys.stream()
          .anyMatch(
              key ->
                  IntStream.range(0, key.size()).allMatch(i -> values.get(i).contains(key.get(i))));
    }
  }

  private static final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    final transient Check check;

    Malformed(String message, String cure) {
      super(message);
      this.check = Check.failed(Reason.VARIANTS_MALFORMED, message, cure);
    }
  }

  private Variants() {}

  /** Chromium matches an exchange as if it had asked for no coding but mi-sha256-03. */
  public static List<Check> checkForBrowsers(Map<String, String> responseHeaders) {
    Offer offer;
    try {
      offer = read(responseHeaders, "variants-04", "variant-key-04").orElse(null);
    } catch (Malformed reportedByCheck) {
      return List.of();
    }
    if (offer == null
        || offer.hasKeyIn(offer.axes().stream().map(Axis::selectableByBrowsers).toList())) {
      return List.of();
    }
    return List.of(
        Check.failed(
                Reason.VARIANTS_ENCODING,
                "each key in variant-key-04 names a coding that browsers never match",
                "leave Accept-Encoding out of variants-04, or add a key with identity")
            .with("variant-key", offer.keyHeader()));
  }

  /**
   * Returns no checks for a response without these headers. Headers that no request at all could
   * match count as malformed, so they fail even when the request is not known.
   *
   * @param responseHeaders the signed headers, by lower-case name
   * @param requestHeaders the request's headers by lower-case name, or null if there is no request
   */
  public static List<Check> check(
      Map<String, String> responseHeaders, @Nullable Map<String, String> requestHeaders) {
    List<Offer> offers = new ArrayList<>();
    try {
      read(responseHeaders, "variants-04", "variant-key-04").ifPresent(offers::add);
      read(responseHeaders, "variants", "variant-key").ifPresent(offers::add);
    } catch (Malformed malformed) {
      return List.of(malformed.check);
    }
    if (offers.isEmpty()) {
      return List.of();
    }
    return List.of(
        Check.passed(Reason.VARIANTS_MALFORMED),
        requestHeaders == null
            ? Check.skipped(Reason.VARIANTS_MISMATCH, "no request headers were given to match")
            : match(offers, requestHeaders));
  }

  private static Check match(List<Offer> offers, Map<String, String> request) {
    for (Offer offer : offers) {
      Map<Negotiation, Set<String>> asked = new EnumMap<>(Negotiation.class);
      List<Set<String>> selected = new ArrayList<>();
      for (Axis axis : offer.axes()) {
        Set<String> ranges =
            asked.computeIfAbsent(axis.mechanism(), m -> Negotiation.ranges(request.get(m.header)));
        selected.add(axis.mechanism().select(axis.available(), ranges));
      }
      if (!offer.hasKeyIn(selected)) {
        Check mismatch =
            Check.failed(
                    Reason.VARIANTS_MISMATCH,
                    "the response is the variant "
                        + offer.keyHeader()
                        + ", and the request selects another",
                    "use the exchange that was signed for this request's variant")
                .with("variant-key", offer.keyHeader());
        for (Negotiation mechanism : asked.keySet()) {
          mismatch =
              mismatch.with(mechanism.header, request.getOrDefault(mechanism.header, "(absent)"));
        }
        return mismatch;
      }
    }
    return Check.passed(Reason.VARIANTS_MISMATCH);
  }

  private static Optional<Offer> read(Map<String, String> headers, String name, String keyName)
      throws Malformed {
    String variants = headers.get(name);
    String key = headers.get(keyName);
    if (variants == null && key == null) {
      return Optional.empty();
    }
    if (variants == null || key == null) {
      throw new Malformed(
          "the response has only one of " + name + " and " + keyName, "sign both or neither");
    }
    boolean parenthesised = !name.endsWith(CHROMIUM_SUFFIX) && Tokens.trim(key).startsWith("(");
    List<Axis> axes = new ArrayList<>();
    for (List<String> list : lists(name, variants, parenthesised, true)) {
      Optional<Negotiation> mechanism = Negotiation.forHeader(list.get(0));
      if (mechanism.isEmpty()) {
        throw new Malformed(
            name + " names " + list.get(0) + ", which clients cannot negotiate on",
            "vary only on Accept, Accept-Encoding and Accept-Language");
      }
      axes.add(new Axis(mechanism.get(), list.subList(1, list.size())));
    }
    Offer offer = new Offer(key, axes, lists(keyName, key, parenthesised, false));
    if (offer.keys().stream().anyMatch(values -> values.size() != axes.size())) {
      throw new Malformed(
          "a key in " + keyName + " does not have one value for each header in " + name,
          "give each key " + axes.size() + ", in the same order");
    }
    if (!offer.hasKeyIn(axes.stream().map(a -> a.mechanism().selectable(a.available())).toList())) {
      throw new Malformed(
          "no key in " + keyName + " is made of values that " + name + " lists",
          "spell each value the same way in both, letter case included");
    }
    return Optional.of(offer);
  }

  private static List<List<String>> lists(
      String name, String value, boolean parenthesised, boolean named) throws Malformed {
    List<List<Object>> lists;
    try {
      lists =
          parenthesised
              ? StructuredHeaders.innerLists(value, named)
              : StructuredHeaders.listOfLists(value);
    } catch (SyntaxException e) {
      throw new Malformed(
          name + " does not parse: " + e.getMessage(),
          "write it like " + (named ? "accept-language;en;fr, accept-encoding;gzip" : "en;gzip"));
    }
    if (!lists.stream()
        .flatMap(List::stream)
        .allMatch(item -> item instanceof String || item instanceof StructuredHeaders.Token)) {
      throw new Malformed(name + " has a value that is not text", "put the value in quotes");
    }
    return lists.stream().map(list -> list.stream().map(Object::toString).toList()).toList();
  }
}
