package dev.sxg.core;

/**
 * A subresource that a page's signed {@code link} lets a browser take from its own exchange.
 *
 * @param url the absolute URL that the page asks for
 * @param headerIntegrity what {@link ExchangeHead#headerIntegrity()} of that exchange must be
 */
public record Preload(String url, String headerIntegrity) {}
