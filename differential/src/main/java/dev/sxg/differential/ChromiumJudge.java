package dev.sxg.differential;

import dev.sxg.testing.Chromium;
import dev.sxg.testing.LoopbackWeb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Asks Chromium. An exchange loads if a prefetch reads its payload to the end, and a navigation
 * then uses it. Many are asked at once, and any whose answer may be due to that is asked alone.
 */
final class ChromiumJudge {
  private static final int BATCH = 100;
  private static final Duration BATCH_PATIENCE = Duration.ofSeconds(20);
  private static final String PREFETCH = "<link rel=prefetch href=URL>";
  private static final String FRAME = "<iframe hidden src=URL></iframe>";

  /** These keep all frames in one process, whose events one session then reports. */
  private static final List<String> FLAGS =
      List.of(
          "--disable-site-isolation-trials",
          "--disable-features=IsolateSandboxedIframes,OriginKeyedProcessesByDefault,BackForwardCache,RenderDocument,SpareRendererForSitePerProcess");

  private final Distributor distributor;
  private final Chromium.Tab tab;
  private final Map<String, Answer> answers;

  private ChromiumJudge(Distributor distributor, Chromium.Tab tab, Map<String, Answer> answers) {
    this.distributor = distributor;
    this.tab = tab;
    this.answers = answers;
  }

  /** Returns answers by id. A case has none if its root cannot be installed. */
  static Map<String, Answer> ask(List<Specimen> specimens, Path scratch) throws IOException {
    Path home = Files.createTempDirectory(scratch, "h");
    Map<String, Boolean> installed = new HashMap<>();
    List<Specimen> askable = new ArrayList<>();
    for (Specimen specimen : specimens) {
      String root = Bytes.base64(specimen.root());
      if (!installed.containsKey(root)) {
        installed.put(root, Chromium.trust(home, specimen.root()));
      }
      if (installed.getOrDefault(root, false)) {
        askable.add(specimen);
      }
    }
    Distributor distributor = new Distributor();
    Map<String, Answer> answers = new HashMap<>();
    try (LoopbackWeb web = new LoopbackWeb(home, distributor::answer);
        Chromium browser = new Chromium(home, web, FLAGS);
        Chromium.Tab tab = browser.newTab()) {
      tab.call("Emulation.setScriptExecutionDisabled", Map.of("value", true));
      ChromiumJudge judge = new ChromiumJudge(distributor, tab, answers);
      for (int from = 0; from < askable.size(); from += BATCH) {
        judge.askTogether(askable.subList(from, Math.min(from + BATCH, askable.size())));
      }
    }
    return answers;
  }

  private void askTogether(List<Specimen> batch) throws IOException {
    List<Specimen> read = new ArrayList<>();
    List<Specimen> doubtful = new ArrayList<>();
    List<Optional<Answer>> prefetched = load(batch, PREFETCH, BATCH_PATIENCE);
    for (int i = 0; i < batch.size(); i++) {
      Answer answer = prefetched.get(i).orElse(null);
      if (answer == null || answer.reason().contains(": " + Distributor.UNKNOWN_CHAIN)) {
        doubtful.add(batch.get(i));
      } else if (answer.loads()) {
        read.add(batch.get(i));
      } else {
        answers.put(batch.get(i).id(), answer);
      }
    }
    List<Optional<Answer>> framed = load(read, FRAME, BATCH_PATIENCE);
    for (int i = 0; i < read.size(); i++) {
      if (framed.get(i).filter(Answer::loads).isPresent()) {
        answers.put(read.get(i).id(), Answer.LOADS);
      } else {
        // A frame has rules of its own, such as X-Frame-Options.
        doubtful.add(read.get(i));
      }
    }
    for (Specimen specimen : doubtful) {
      answers.put(specimen.id(), askAlone(specimen));
    }
  }

  private Answer askAlone(Specimen specimen) throws IOException {
    Optional<Answer> answer = load(List.of(specimen), PREFETCH, Chromium.PATIENCE).get(0);
    if (answer.filter(Answer::loads).isPresent()) {
      List<String> urls = distributor.offer(List.of(specimen));
      tab.call("Page.navigate", Map.of("url", urls.get(0)));
      answer = new Loads(urls, false).await(tab, Chromium.PATIENCE).get(0);
    }
    return answer.orElseThrow(
        () -> new IOException("Chromium gave no verdict on " + specimen.id()));
  }

  private List<Optional<Answer>> load(List<Specimen> batch, String tag, Duration patience)
      throws IOException {
    List<String> urls = distributor.offer(batch);
    tab.call("Page.navigate", Map.of("url", distributor.page(tag, urls)));
    return new Loads(urls, tag.equals(PREFETCH)).await(tab, patience);
  }
}
