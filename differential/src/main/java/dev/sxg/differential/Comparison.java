package dev.sxg.differential;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts cases to both judges, and shrinks each finding to one variation where one suffices. */
final class Comparison {
  private static final List<Variation> CONTROLS =
      List.of(
          new Variation("good", (draft, dice) -> {}),
          new Variation("good-own-root", (draft, dice) -> draft.root().hash = "SHA384"),
          new Variation(
              "bad-signature",
              (draft, dice) ->
                  draft.members.get(0).parameters.set("date", Long.toString(draft.date - 1))),
          new Variation(
              "bad-issuer", (draft, dice) -> draft.issuer().signingKey = Keys.p256("stranger")),
          new Variation(
              "bad-last-record",
              (draft, dice) -> {
                draft.recordSize = 16;
                draft.bodyEdits.add(body -> Arrays.copyOf(body, body.length - 1));
              }));

  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final Path scratch;

  /** Takes a folder for Chromium's files. */
  Comparison(Path scratch) {
    this.scratch = scratch;
  }

  List<Outcome> run(List<Recipe> recipes) throws IOException {
    List<Outcome> outcomes = judge(recipes);
    List<Outcome> singles =
        judge(
            outcomes.stream()
                .filter(Comparison::mayShrink)
                .flatMap(each -> each.made().recipe().singles().stream())
                .toList());
    return outcomes.stream()
        .map(
            whole ->
                singles.stream()
                    .filter(
                        single ->
                            single.made().recipe().number() == whole.made().recipe().number()
                                && single.kind() == whole.kind())
                    .findFirst()
                    .orElse(whole))
        .toList();
  }

  private static boolean mayShrink(Outcome outcome) {
    return outcome.isFinding() && outcome.made().recipe().variations().size() > 1;
  }

  private List<Outcome> judge(List<Recipe> recipes) throws IOException {
    if (recipes.isEmpty()) {
      return List.of();
    }
    // Controls come first and last, so that a driver that breaks on the way is noticed too.
    List<Recipe.Made> cases =
        Stream.of(controls("a"), recipes, controls("z"))
            .flatMap(List::stream)
            .toList()
            .parallelStream()
            .map(recipe -> recipe.make(now))
            .toList();
    List<Specimen> specimens = cases.stream().map(Recipe.Made::specimen).toList();
    CompletableFuture<List<Answer>> asking =
        CompletableFuture.supplyAsync(() -> specimens.stream().map(OurJudge::ask).toList());
    Map<String, Answer> chromium = ChromiumJudge.ask(specimens, scratch);
    List<Answer> ours = asking.join();
    List<Outcome> outcomes = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      Recipe recipe = cases.get(i).recipe();
      Outcome outcome = new Outcome(cases.get(i), ours.get(i), chromium.get(recipe.id()));
      if (recipe.number() >= 0) {
        outcomes.add(outcome);
      } else if (outcome.kind()
          != (recipe.names().startsWith("good")
              ? Outcome.Kind.BOTH_LOAD
              : Outcome.Kind.BOTH_REFUSE)) {
        throw new IOException(
            "a control went wrong, so the run shows nothing:\n" + outcome.describe());
      }
    }
    return outcomes;
  }

  private static List<Recipe> controls(String place) {
    return IntStream.range(0, CONTROLS.size())
        .mapToObj(i -> new Recipe(0, -1, "case" + place + i + "x", List.of(CONTROLS.get(i))))
        .toList();
  }
}
