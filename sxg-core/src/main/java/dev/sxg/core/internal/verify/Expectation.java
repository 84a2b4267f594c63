package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the caller asked for, beyond a trusted signature.
 *
 * @param url null for any
 * @param request the headers that Variants must suit, or null
 * @param contentNeeded how many bytes of a URL's payload {@code content} needs, or 0
 */
public record Expectation(
    @Nullable WebUrl url,
    @Nullable Map<String, String> request,
    ToIntFunction<String> contentNeeded,
    BiFunction<String, byte[], List<Check>> content) {}
