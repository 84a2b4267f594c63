package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Uri;
import dev.sxg.disclosure.txt.TxtFetcher.Response;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Lines;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Fetches a file and checks how it is served (RFC 9116, 3 and 5.2). */
final class Retrieval {
  static final int MAX_REDIRECTS = 5;

  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  /** The last response, and every URL on the way to it. */
  record Fetched(List<String> urls, Response response) {
    boolean isAbsent() {
      return response.status() == 404 || response.status() == 410;
    }
  }

  private final TxtKind kind;
  private final TxtFetcher fetcher;
  private final Notes notes;

  Retrieval(TxtKind kind, TxtFetcher fetcher, Notes notes) {
    this.kind = kind;
    this.fetcher = fetcher;
    this.notes = notes;
  }

  /** Returns nothing if there is no file to read; the notes then say why. */
  Optional<Fetched> fetch(URI url) {
    if (!isWeb(url)) {
      throw new IllegalArgumentException("not an http or https URL with a host: " + url);
    }
    boolean site = url.getRawPath().isEmpty() || url.getRawPath().equals("/");
    Optional<Fetched> fetched = follow(site ? url.resolve(kind.wellKnownPath()) : url, notes);
    if (site && fetched.filter(Fetched::isAbsent).isPresent()) {
      // Trouble at the legacy place is beside the point: the file is missing.
      Optional<Fetched> legacy =
          follow(url.resolve("/" + kind.fileName()), new Notes())
              .filter(found -> found.response().status() == 200 && !isHtml(found));
      if (legacy.isPresent()) {
        Placement.notePath(Level.ERROR, legacy.get().urls().get(0), kind, notes);
        fetched = legacy;
      }
    }
    fetched = fetched.filter(this::checkStatus);
    fetched.ifPresent(this::checkServing);
    return fetched;
  }

  private Optional<Fetched> follow(URI start, Notes notes) {
    List<String> urls = new ArrayList<>();
    Placement.checkScheme(start.toString(), notes);
    URI url = start;
    while (urls.size() <= MAX_REDIRECTS) {
      urls.add(url.toASCIIString());
      Response response;
      try {
        response = fetcher.get(url);
      } catch (IOException e) {
        String cause = Objects.requireNonNullElse(e.getMessage(), "the connection failed");
        unreachable(quote(url.toString()) + " could not be fetched: " + cause, notes);
        return Optional.empty();
      }
      if (!REDIRECTS.contains(response.status())) {
        return Optional.of(new Fetched(urls, response));
      }
      Optional<URI> next = target(url, response, notes);
      if (next.isEmpty()) {
        return Optional.empty();
      }
      url = next.get();
    }
    notes.error(
        Code.LIMIT_REDIRECTS,
        NO_LINE,
        "there are more than " + MAX_REDIRECTS + " redirects",
        "look for a loop, and serve the file directly");
    return Optional.empty();
  }

  private static Optional<URI> target(URI from, Response response, Notes notes) {
    Optional<URI> next = response.location().flatMap(to -> resolve(from, to));
    if (next.filter(Retrieval::isWeb).isEmpty()) {
      notes.error(
          Code.REDIRECT_INVALID,
          NO_LINE,
          "a redirect leads to " + quote(response.location().orElse("")) + ", which is no web URL",
          "give the redirect an https URL as its Location");
      return Optional.empty();
    }
    if (isHttps(from) && !isHttps(next.get())) {
      Placement.checkScheme(next.get().toString(), notes);
      return Optional.empty();
    }
    return next;
  }

  private static Optional<URI> resolve(URI from, String location) {
    try {
      // URI.resolve would drop the last segment before a bare query.
      String reference = location.startsWith("?") ? from.getRawPath() + location : location;
      return location.isEmpty() ? Optional.empty() : Optional.of(from.resolve(new URI(reference)));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static boolean isHttps(URI url) {
    return "https".equalsIgnoreCase(url.getScheme());
  }

  private static boolean isWeb(URI url) {
    return (isHttps(url) || "http".equalsIgnoreCase(url.getScheme()))
        && url.getRawAuthority() != null;
  }

  private static void unreachable(String message, Notes notes) {
    notes.notChecked(
        Code.HTTP_UNREACHABLE,
        NO_LINE,
        message,
        "check the address and the server's certificate, or try again later");
  }

  private boolean checkStatus(Fetched fetched) {
    int status = fetched.response().status();
    String url = fetched.urls().get(fetched.urls().size() - 1);
    String message = quote(url) + " answers with status " + status;
    if (fetched.isAbsent()) {
      notes.error(
          Code.FILE_MISSING, NO_LINE, message, "publish the file at " + kind.wellKnownPath());
    } else if (status >= 500 || status == 408 || status == 429) {
      unreachable(message, notes);
    } else if (status != 200) {
      notes.error(Code.HTTP_STATUS, NO_LINE, message, "serve the file to all, with status 200");
    }
    return status == 200;
  }

  private void checkServing(Fetched fetched) {
    List<String> urls = fetched.urls();
    String first = urls.get(0);
    if (!notes.has(Code.LOCATION_NOT_WELL_KNOWN)
        && urls.stream().noneMatch(url -> Placement.isWellKnown(url, kind))) {
      boolean legacy = Uri.pathOf(first).equals("/" + kind.fileName());
      Placement.notePath(legacy ? Level.WARNING : Level.ERROR, first, kind, notes);
    }
    String way = "redirected: " + String.join(" -> ", urls.stream().map(Quotes::quote).toList());
    if (urls.stream().anyMatch(url -> !Uri.hostOf(url).equals(Uri.hostOf(first)))) {
      notes.warning(
          Code.REDIRECT_OTHER_HOST,
          NO_LINE,
          way,
          "make sure that the other host is the publisher's");
    } else if (urls.size() > 1) {
      notes.info(Code.REDIRECT_FOLLOWED, NO_LINE, way, "");
    }
    // A web page gets one finding for what it is, and none for being labelled so.
    if (!isHtml(fetched)) {
      checkMediaType(fetched.response().contentType().orElse(""));
    }
  }

  private static boolean isHtml(Fetched fetched) {
    Notes probe = new Notes();
    return Lines.read(fetched.response().body(), probe).isEmpty() && probe.has(Code.FILE_HTML);
  }

  private void checkMediaType(String contentType) {
    List<String> parts =
        Arrays.stream(contentType.toLowerCase(Locale.ROOT).split(";", -1))
            .map(String::strip)
            .toList();
    List<String> charsets = parts.stream().filter(part -> part.startsWith("charset=")).toList();
    String cure = "send \"Content-Type: " + TxtKind.MEDIA_TYPE + "\"";
    String served =
        "the Content-Type is " + (contentType.isEmpty() ? "absent" : quote(contentType));
    if (!parts.get(0).equals("text/plain")) {
      notes.error(Code.HTTP_MEDIA_TYPE, NO_LINE, served, cure);
    } else if (charsets.isEmpty()
        || !charsets.stream().allMatch(part -> part.matches("charset=(utf-8|\"utf-8\")"))) {
      notes.error(Code.HTTP_CHARSET, NO_LINE, served + ", without charset=utf-8", cure);
    }
  }
}
