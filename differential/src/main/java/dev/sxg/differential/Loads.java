package dev.sxg.differential;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sxg.testing.Chromium;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows Chromium's events until it has used or refused each of some exchanges. */
final class Loads {
  private final Map<String, Load> byUrl = new LinkedHashMap<>();
  private final Map<String, Load> byRequest = new HashMap<>();
  private final boolean toTheEnd;

  private static final class Load {
    final Set<String> complaints = new LinkedHashSet<>();
    boolean exchange;
    boolean inner;
    @Nullable Answer answer;

    void end(boolean used, String otherwise) {
      if (answer == null) {
        answer =
            used
                ? Answer.LOADS
                : Answer.refused(complaints.isEmpty() ? otherwise : String.join(" | ", complaints));
      }
    }
  }

  /** Follows these URLs, to the payload's end or only to the signed headers. */
  Loads(List<String> urls, boolean toTheEnd) {
    urls.forEach(url -> byUrl.put(url, new Load()));
    this.toTheEnd = toTheEnd;
  }

  /** Returns the answers in order; one is empty if Chromium fell silent before it. */
  List<Optional<Answer>> await(Chromium.Tab tab, Duration patience) throws IOException {
    while (byUrl.values().stream().anyMatch(load -> load.answer == null)) {
      Optional<JsonNode> event = tab.nextEvent(patience);
      if (event.isEmpty()) {
        break;
      }
      take(event.get().path("method").asText(), event.get().path("params"));
    }
    return byUrl.values().stream().map(load -> Optional.ofNullable(load.answer)).toList();
  }

  private void take(String method, JsonNode event) {
    String request = event.path("requestId").asText();
    if (method.equals("Network.requestWillBeSent")) {
      Load load = byUrl.get(event.at("/request/url").asText());
      if (load != null) {
        byRequest.put(request, load);
      }
    } else if (method.equals("Network.signedExchangeReceived")) {
      Load load = byUrl.get(event.at("/info/outerResponse/url").asText());
      if (load != null) {
        load.exchange = true;
        event
            .at("/info/errors")
            .forEach(error -> load.complaints.add(error.path("message").asText()));
      }
    } else if (byRequest.containsKey(request)) {
      advance(byRequest.get(request), method, event);
    }
  }

  private void advance(Load load, String method, JsonNode event) {
    switch (method) {
      case "Network.responseReceived" -> {
        if (!byUrl.containsKey(event.at("/response/url").asText())) {
          load.inner =
              load.exchange && event.at("/response/status").asInt() != Distributor.FALLBACK;
          if (!load.inner || !toTheEnd) {
            load.end(load.inner, "it went to the fallback URL");
          }
        }
      }
      case "Network.loadingFinished" ->
          load.end(load.inner, "it did not take the response for an exchange");
      case "Network.loadingFailed" ->
          load.end(
              false, event.path("errorText").asText() + " " + event.path("blockedReason").asText());
      default -> {}
    }
  }
}
