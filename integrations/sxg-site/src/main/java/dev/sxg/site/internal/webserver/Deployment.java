package dev.sxg.site.internal.webserver;

import java.nio.file.Path;
import java.time.Instant;

/**
 * Where and when a site is set up. Paths are absolute, with their links kept, as a deploy may
 * switch one.
 *
 * @param plain the folder of source files, as these servers can't decode an exchange
 * @param listen a checked HOST:PORT
 */
public record Deployment(Path signed, Path plain, String listen, Instant now) {}
