package dev.sxg.jetty.cache.internal.admit;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.jetty.cache.internal.store.EntryFile;
import dev.sxg.jetty.cache.internal.store.Schedule;
import dev.sxg.jetty.cache.internal.store.Slot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stored exchange that is at hand. */
public final class Entry {
  public final WebUrl url;
  public final EntryFile file;

  /** The page's subresources that are ready. Null until they have been looked for. */
  volatile @Nullable Subresources subresources;

  final ChainMirrors.Mirror mirror;

  /**
   * The subresources whose exchanges are the ones that a page names.
   *
   * @param addresses where the cache serves each
   * @param lookAgain when to try again for those that are missing
   */
  public record Subresources(
      @Nullable String outerLink, List<String> addresses, List<Slot> slots, Instant lookAgain) {
    static final Subresources NONE = new Subresources(null, List.of(), List.of(), Instant.MAX);

    boolean holdAt(Instant now) {
      for (Slot slot : slots) {
        if (slot.isRemoved()) {
          return false;
        }
      }
      return now.isBefore(lookAgain);
    }
  }

  Entry(WebUrl url, EntryFile file, ChainMirrors.Mirror mirror) {
    this.url = url;
    this.file = file;
    this.mirror = mirror;
    this.subresources = file.admitted.hasPreloads() ? null : Subresources.NONE;
  }

  public Subresources subresources() {
    return Objects.requireNonNullElse(subresources, Subresources.NONE);
  }

  /** Returns when it stops being valid, which is in the past unless it has been verified. */
  public Instant validUntil() {
    Schedule.Proof proof = schedule().proof();
    return proof == null ? Instant.EPOCH : Instant.ofEpochSecond(proof.until());
  }

  /** Returns whether it is known to verify now, with the chain as it is now served. */
  @SuppressWarnings("ReferenceEquality") // A chain is replaced only when it changes.
  boolean isProvenAt(Instant now) {
    Schedule.Proof proof = schedule().proof();
    return proof != null
        && !file.slot.isRemoved()
        && proof.chain() == mirror.chain.current()
        && now.getEpochSecond() >= proof.from()
        && now.getEpochSecond() < proof.until();
  }

  Schedule schedule() {
    return file.slot.schedule;
  }

  ExchangeHead originalHead() throws IOException {
    return file.admitted.head();
  }

  /** Reads the exchange as the publisher sent it. */
  InputStream openOriginal() throws IOException {
    InputStream served = file.openExchange();
    try {
      ExchangeHead.read(served);
    } catch (IOException e) {
      served.close();
      throw e;
    }
    return new SequenceInputStream(new ByteArrayInputStream(file.admitted.originalHead()), served);
  }

  /** A page's subresources take a few times the length of its head. */
  int heapBytes() {
    return file.heapBytes()
        + (file.admitted.hasPreloads() ? 3 * file.admitted.originalHead().length : 0);
  }
}
