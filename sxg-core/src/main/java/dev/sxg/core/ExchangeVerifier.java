package dev.sxg.core;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.mice.ArrayInput;
import dev.sxg.core.internal.verify.ValidityOffer;
import dev.sxg.core.internal.verify.Verification;
import dev.sxg.core.internal.verify.VerifierSettings;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * What a {@link Verifier} and a {@link KeyVerifier} do alike. Both are immutable and thread-safe.
 *
 * @param <T> the kind of trust that a good exchange gets
 */
public abstract sealed class ExchangeVerifier<T extends ProvenExchange>
    permits Verifier, KeyVerifier {
  ExchangeVerifier() {}

  abstract VerifierSettings<?> settings();

  /**
   * Verifies all but the payload, which is proven as it is read. Closing the result closes the
   * input, and so does a refusal.
   *
   * @throws SxgException with the report, unless the verdict so far is valid
   */
  public abstract T open(Delivery delivery, Expect expect) throws IOException;

  /** Opens an application/signed-exchange file, as {@link #open(Delivery, Expect)} does. */
  public final T open(InputStream in, Expect expect) throws IOException {
    return open(Delivery.file(in), expect);
  }

  /**
   * Verifies a whole exchange, payload included, in flat memory. The input is left open.
   *
   * @throws IOException only if the input cannot be read; a bad exchange gives a report
   */
  public final Report verify(Delivery delivery, Expect expect) throws IOException {
    return begin(settings(), delivery, expect).finish(null);
  }

  /**
   * Verifies a whole exchange, and copies its payload: nothing unless the head is valid, and each
   * record once it is proven. Keep the copy only if the report is valid.
   */
  public final Report verify(Delivery delivery, Expect expect, OutputStream payload)
      throws IOException {
    return begin(settings(), delivery, expect).finish(payload);
  }

  /** Verifies an application/signed-exchange file, as {@link #verify(Delivery, Expect)} does. */
  public final Report verify(InputStream in, Expect expect) throws IOException {
    return verify(Delivery.file(in), expect);
  }

  /** Verifies a whole exchange that is in memory. */
  public final Report verify(byte[] exchange, Expect expect) {
    try {
      return verify(new ArrayInput(exchange), expect);
    } catch (IOException e) {
      throw new UncheckedIOException("reading from memory failed", e);
    }
  }

  /**
   * Copies an exchange, expired or not, with the signatures that its validity URLs now offer in
   * place of the ones that point to them. It needs no key. An https cert-url that the holder has
   * changed stays. Nothing is written until the new head is verified, and each record only once it
   * is proven; keep the output only if this returns.
   *
   * @throws SxgException with {@code validity.withdrawn}, {@code validity.no-news} or another
   *     reason why there is no better exchange to be had
   */
  public final ExchangeHead refresh(
      InputStream in, Expect expect, ValiditySource source, OutputStream out) throws IOException {
    return new ExchangeHead(
        new Verification<>(settings(), List.of())
            .refresh(Frame.read(in), in, expect.expectation, offers(source), false, out));
  }

  /**
   * Does what {@link #refresh} does, but where there is no news it copies the exchange as it is.
   * Keep the output only if the report is valid. It lists {@code validity.no-news} as passed only
   * if there are new signatures.
   */
  public final Report refreshOrKeep(
      Delivery delivery, Expect expect, ValiditySource source, OutputStream out)
      throws IOException {
    Verification<?> verification = new Verification<>(settings(), delivery.outerChecks);
    try {
      verification.refresh(
          delivery.frame(), delivery.in, expect.expectation, offers(source), true, out);
      return verification.report();
    } catch (SxgException refusal) {
      return refusal.report();
    }
  }

  static ValidityOffer.Source offers(ValiditySource source) {
    return url -> {
      ValidityData data = source.load(url);
      return new ValidityOffer(
          data.signatures().stream().map(Object::toString).toList(), data.isWithdrawn());
    };
  }

  /** Makes the result of {@code open} from a head that is valid. */
  @FunctionalInterface
  interface Result<P, T> {
    T of(Verification<P> verification, Verification.Proven<P> proven) throws SxgException;
  }

  static <P, T> T open(
      VerifierSettings<P> settings, Delivery delivery, Expect expect, Result<P, T> result)
      throws IOException {
    try {
      Verification<P> verification = begin(settings, delivery, expect);
      return result.of(verification, verification.proven());
    } catch (IOException | RuntimeException e) {
      try {
        delivery.in.close();
      } catch (IOException closing) {
        e.addSuppressed(closing);
      }
      throw e;
    }
  }

  private static <P> Verification<P> begin(
      VerifierSettings<P> settings, Delivery delivery, Expect expect) throws IOException {
    Verification<P> verification = new Verification<>(settings, delivery.outerChecks);
    verification.checkHead(delivery::frame, delivery.in, expect.expectation);
    return verification;
  }
}
