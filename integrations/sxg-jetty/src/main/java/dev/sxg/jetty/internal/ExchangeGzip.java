package dev.sxg.jetty.internal;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.http.MediaType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Compresses around an exchange, as browsers take no compression inside one. */
public final class ExchangeGzip {
  private static final Pattern COMPRESSED_ALREADY =
      Pattern.compile(
          "(audio|video)/.*|image/(a?png|avif|gif|hei[cf]|jpeg|jxl|webp)|.*[/-]woff2?"
              + "|application/(.*zip2?|pdf|zstd|x-xz|.*-compressed)");

  /** The header and trailer of gzip. */
  private static final int FRAME = 64;

  private ExchangeGzip() {}

  /** Returns the exchange itself if gzip does not help, and null if there is no room to try. */
  public static byte @Nullable [] compress(byte[] exchange, MemoryBudget budget) {
    long room = 2L * exchange.length;
    if (!budget.tryTake(room)) {
      return null;
    }
    try {
      if (isCompressedAlready(ExchangeHead.read(new ByteArrayInputStream(exchange)))) {
        return exchange;
      }
      ByteArrayOutputStream packed =
          new ByteArrayOutputStream(exchange.length + exchange.length / 1000 + FRAME);
      try (OutputStream out = new GZIPOutputStream(packed, 8192)) {
        out.write(exchange);
      }
      return packed.size() < exchange.length ? packed.toByteArray() : exchange;
    } catch (IOException e) {
      throw new UncheckedIOException("it was read when it was signed", e);
    } finally {
      budget.giveBack(room);
    }
  }

  public static boolean isCompressedAlready(ExchangeHead head) {
    return MediaType.parse(head.headers().getOrDefault("content-type", ""))
        .filter(type -> COMPRESSED_ALREADY.matcher(type.essence()).matches())
        .isPresent();
  }
}
