package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.mice.FedInput;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.report.Check;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a {@link Verification} through its steps, each once its bytes have arrived. It has no rule
 * of its own. A call must wait for the result of the one before, and none may follow a failure.
 */
public final class FedVerification {
  private final VerifierSettings<CertChain> settings;
  private final List<Check> outerChecks;
  private final Expectation expected;
  private final Runner runner;
  private final Output output;
  private final Instant now;
  private final FedInput input = new FedInput();
  private @Nullable Verification<CertChain> verification;
  private int contentNeeded;
  private @Nullable MiDecoder body;

  /** Runs the step that needs the outside world, perhaps later and more than once. */
  @FunctionalInterface
  public interface Runner {
    CompletableFuture<Verification<CertChain>> run(Supplier<Verification<CertChain>> step);
  }

  /** Takes what is proven. */
  public interface Output {
    void head(Verification.Proven<CertChain> proven, Report report) throws IOException;

    void payload(ByteBuffer record) throws IOException;
  }

  public FedVerification(
      VerifierSettings<CertChain> settings,
      List<Check> outerChecks,
      Expectation expected,
      Runner runner,
      Output output) {
    this.settings = settings;
    this.outerChecks = outerChecks;
    this.expected = expected;
    this.runner = runner;
    this.output = output;
    this.now = settings.clock().instant();
  }

  /** Takes all of a buffer, which is borrowed until the result is there. */
  public CompletableFuture<Void> write(ByteBuffer bytes) {
    input.offer(bytes);
    return advance().whenComplete((done, failure) -> input.giveBack());
  }

  public CompletableFuture<Report> end() {
    input.end();
    return advance().thenApply(done -> Objects.requireNonNull(verification).report());
  }

  private CompletableFuture<Void> advance() {
    try {
      if (verification != null) {
        advancePayload(verification);
      } else if (input.gather(Frame::bytesNeeded)) {
        Verification.FrameSource frame = readFrame();
        return runner.run(() -> checkFrame(frame)).thenCompose(this::resume);
      }
      return CompletableFuture.allOf();
    } catch (IOException | RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private Verification.FrameSource readFrame() throws IOException {
    try {
      Frame frame = Frame.read(input);
      return () -> frame;
    } catch (SxgException malformed) {
      return () -> {
        throw malformed;
      };
    }
  }

  private Verification<CertChain> checkFrame(Verification.FrameSource frame) {
    Verification<CertChain> attempt = new Verification<>(settings, outerChecks, now);
    try {
      attempt.checkFrame(frame, expected);
    } catch (IOException e) {
      throw new UncheckedIOException("reading from memory failed", e);
    }
    return attempt;
  }

  private CompletableFuture<Void> resume(Verification<CertChain> checked) {
    verification = checked;
    contentNeeded = checked.hasPayload() ? checked.contentNeeded(expected) : 0;
    return advance();
  }

  private void advancePayload(Verification<CertChain> checked) throws IOException {
    MiDecoder decoder = body;
    if (decoder == null) {
      if (checked.hasPayload()) {
        if (!input.gather((start, count) -> MiDecoder.bytesNeeded(start, count, contentNeeded))) {
          return;
        }
        checked.startPayload(input, contentNeeded, expected);
      }
      Verification.Proven<CertChain> proven = checked.proven();
      decoder = proven.body();
      body = decoder;
      output.head(proven, checked.report());
    }
    while (input.hasEnded() || decoder.gatherRecord()) {
      ByteBuffer record = decoder.nextRecord();
      if (record == null) {
        return;
      }
      output.payload(record);
    }
  }
}
