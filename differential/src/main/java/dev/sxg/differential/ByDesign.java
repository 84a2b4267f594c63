package dev.sxg.differential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A row of by-design.tsv: a kind of difference that is meant.
 *
 * @param code our reason code, or "valid" where only Chromium refuses
 * @param variation a pattern that is found in the case's variations and values, as they are printed
 */
record ByDesign(String code, Pattern variation, String kind, String clause) {
  static final String VALID = "valid";
  static final List<ByDesign> ALL = read();

  /** Returns a row that explains a difference, if each of our reasons has one. */
  static Optional<ByDesign> explaining(Answer ours, String values) {
    List<Optional<ByDesign>> rows =
        (ours.loads() ? List.of(VALID) : ours.codes())
            .stream()
                .map(
                    code ->
                        ALL.stream()
                            .filter(
                                row ->
                                    row.code.equals(code) && row.variation.matcher(values).find())
                            .findFirst())
                .toList();
    return !rows.isEmpty() && rows.stream().allMatch(Optional::isPresent)
        ? rows.get(0)
        : Optional.empty();
  }

  private static List<ByDesign> read() {
    try (InputStream in =
        Objects.requireNonNull(ByDesign.class.getResourceAsStream("by-design.tsv"))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .filter(line -> !line.isBlank())
          .map(line -> line.split("\t", -1))
          .map(cells -> new ByDesign(cells[0], Pattern.compile(cells[1]), cells[2], cells[3]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
