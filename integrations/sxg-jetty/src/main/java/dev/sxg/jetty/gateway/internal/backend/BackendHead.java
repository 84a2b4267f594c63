package dev.sxg.jetty.gateway.internal.backend;

import dev.sxg.core.LiveResponse;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.internal.http.Freshness;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.gateway.internal.metrics.UnsignedReason;
import dev.sxg.jetty.internal.HeaderBytes;
import dev.sxg.jetty.internal.JettyHeaders;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.jspecify.annotations.Nullable;

/** The head of a backend's response, as the gateway needs it. */
public final class BackendHead {
  private final Map<String, String> fields;
  private final LiveResponse live;

  BackendHead(WebUrl url, int status, HttpFields headers, LiveSigning rule) {
    this.fields = JettyHeaders.joined(headers);
    this.live = rule.checkAnonymous(url.toString(), status, JettyHeaders.asText(fields));
  }

  public LiveResponse live() {
    return live;
  }

  /** Returns what rules out signing, of what can be seen before the body. */
  public @Nullable UnsignedReason objection() {
    return live.isSignable() ? null : UnsignedReason.of(live.refusals().get(0).reason());
  }

  /** Returns the lower-case names that Vary lists. */
  List<String> varies() {
    return Tokens.split(fields.getOrDefault("vary", ""));
  }

  public boolean isPage() {
    String essence = MediaType.parse(contentType()).map(MediaType::essence).orElse("");
    return essence.equals("text/html") || essence.equals("application/xhtml+xml");
  }

  public String contentType() {
    return HeaderBytes.fromJetty(fields.getOrDefault("content-type", ""));
  }

  public String link() {
    return fields.getOrDefault("link", "");
  }

  public Instant freshUntil(Instant asked) {
    return Freshness.atEdgeUntil(fields, asked);
  }
}
