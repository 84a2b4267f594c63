package dev.sxg.jetty.gateway.internal.config;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.internal.url.SignedPaths;
import dev.sxg.core.internal.url.WebUrl;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a {@link Gateway.Builder} was told, already checked. Header names are in lower case. */
public record GatewaySettings(
    WebUrl origin,
    WebUrl backend,
    CertificateKeeper keeper,
    SignedPaths paths,
    Lifetimes lifetimes,
    Duration timeout,
    int maxBody,
    long heldBytes,
    long cacheBytes,
    boolean preloads,
    LiveSigning rule,
    Map<String, String> backendHeaders,
    @Nullable Path webroot,
    InstantSource clock) {}
