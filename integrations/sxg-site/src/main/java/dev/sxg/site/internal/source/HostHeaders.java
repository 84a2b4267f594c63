package dev.sxg.site.internal.source;

import dev.sxg.core.LiveResponse;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.config.HeadersFile;
import dev.sxg.site.internal.config.SiteSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Applies a folder's _headers file, as far as an exchange can carry what it says. */
public final class HostHeaders {
  private static final LiveSigning RULE = LiveSigning.create().withPublicAssumed();

  /** What a header means for a file. */
  private enum Effect {
    SIGNED(""),
    LEFT_OUT(""),
    PASSWORD("_headers puts it behind a password"),
    PRIVATE("_headers makes it private or no-store, and anyone may store an exchange"),
    ENCODED("_headers gives it a Content-Encoding, which is not signed");

    final String whySkipped;

    Effect(String whySkipped) {
      this.whySkipped = whySkipped;
    }
  }

  private HostHeaders() {}

  /** Returns the settings with each file's headers, and takes from the tree what those bar. */
  public static SiteSettings apply(SourceTree tree, SiteSettings settings, Consumer<String> note)
      throws IOException {
    Path path = tree.root().resolve(HeadersFile.NAME);
    if (!Files.isRegularFile(path)) {
      return settings;
    }
    HeadersFile file = HeadersFile.read(path);
    SiteUrl site = SiteUrl.parse(settings.requireUrl());
    SiteSettings applied = settings.copy();
    Map<Map.Entry<String, String>, Effect> effects = new HashMap<>();
    Set<String> leftOut = new TreeSet<>();
    for (String name : List.copyOf(tree.files().keySet())) {
      Map<String, String> headers =
          file.headersOf(WebUrl.parse(tree.urlOf(name, site)).orElseThrow());
      headers.keySet().removeAll(settings.ruleFor(name).headers().keySet());
      Map<String, String> signed = new LinkedHashMap<>();
      for (Map.Entry<String, String> header : headers.entrySet()) {
        Effect effect = effects.computeIfAbsent(header, HostHeaders::effect);
        switch (effect) {
          case SIGNED -> signed.put(header.getKey(), header.getValue());
          case LEFT_OUT -> leftOut.add(header.getKey());
          default -> tree.skip(name, effect.whySkipped);
        }
      }
      applied.ownHeaders.put(name, signed);
    }
    if (tree.files().isEmpty() && tree.unreadable().isEmpty() && !tree.hasOutput()) {
      throw new IllegalArgumentException(
          "_headers leaves no file to sign, by a password, private or no-store; change it, or set another Cache-Control");
    }
    if (!leftOut.isEmpty()) {
      note.accept(
          "these headers of _headers can't be signed, and are left out: "
              + String.join(", ", leftOut));
    }
    return applied;
  }

  private static Effect effect(Map.Entry<String, String> header) {
    if (header.getKey().equals("basic-auth")) {
      return Effect.PASSWORD;
    }
    Map<String, List<String>> fields = new HashMap<>();
    fields.put(FileResponse.CONTENT_TYPE, List.of("text/plain"));
    fields.put(header.getKey(), List.of(header.getValue()));
    LiveResponse alone = RULE.checkAnonymous("https://example.org/", 200, fields);
    if (alone.isEncoded()) {
      return Effect.ENCODED;
    } else if (alone.refusals().stream()
        .anyMatch(why -> why.reason().equals(LiveSigning.NOT_PUBLIC))) {
      return Effect.PRIVATE;
    }
    return alone.isSignable() && alone.headers().containsKey(header.getKey())
        ? Effect.SIGNED
        : Effect.LEFT_OUT;
  }
}
