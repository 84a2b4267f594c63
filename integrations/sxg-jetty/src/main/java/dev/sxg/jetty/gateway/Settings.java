package dev.sxg.jetty.gateway;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.internal.SignedPaths;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;

/** What a {@link Gateway.Builder} was told, already checked. Header names are in lower case. */
record Settings(
    WebUrl origin,
    WebUrl backend,
    CertificateKeeper keeper,
    SignedPaths paths,
    Duration lifetime,
    Duration timeout,
    int maxBody,
    long heldBytes,
    long cacheBytes,
    boolean preloads,
    Set<String> droppedHeaders,
    Map<String, String> backendHeaders,
    InstantSource clock) {}
