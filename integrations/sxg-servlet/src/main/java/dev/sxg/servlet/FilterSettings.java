package dev.sxg.servlet;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.LiveSigning;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the requests of one filter share. */
record FilterSettings(
    WebUrl origin,
    SignerSource signers,
    LiveSigning rule,
    @Nullable Duration lifetime,
    int maxBody,
    MemoryBudget budget,
    InstantSource clock,
    BiConsumer<String, SxgException> onRefusal) {}
