package dev.sxg.core;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.core.internal.forge.ExchangeFaults;
import dev.sxg.core.internal.forge.Forgery;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Exchanges that fail for a chosen reason, to test code that receives them. Judge them under the
 * browser profile, with the CA's trust, its clock and {@link #chains()}. Thread-safe.
 */
public final class FailingExchanges {
  private final DevCa ca;
  private final InstantSource clock;
  private final Map<String, byte[]> served = new ConcurrentHashMap<>();

  /** Takes a CA, whose folder is left as it is, and the clock that the CA was given. */
  public FailingExchanges(DevCa ca, InstantSource clock) {
    this.ca = ca;
    this.clock = clock;
  }

  /** Returns every reason that an exchange and its chain can cause, in the order of their codes. */
  public static List<Reason> reasons() {
    return ExchangeFaults.reasons();
  }

  /**
   * Returns an exchange that fails for this reason when it is expected to be for this URL. That is
   * its only failure, except that {@code url.credentials} and {@code url.noncharacter} change the
   * URL and so bring {@code url.unexpected}.
   *
   * @throws IllegalArgumentException if the reason is not among {@link #reasons()}
   * @throws dev.sxg.report.SxgException if no exchange can be for this URL
   */
  public byte[] make(Reason reason, String url) throws IOException {
    return forge(reason, url).sign();
  }

  /**
   * Returns a source of the chains that exchanges made here name but cannot carry. It keeps them in
   * memory, and fetches nothing.
   */
  public ChainSource chains() {
    return (url, forceFetch) -> {
      byte[] chain = served.get(url);
      return chain == null ? ChainSource.offline().load(url, forceFetch) : CertChain.parse(chain);
    };
  }

  /**
   * Writes an exchange for each reason and a valid one, under a new CA, for a test suite in any
   * language. Beside them go {@code root.pem}, {@code ct-logs.json}, the chains that are not
   * carried, and {@code index.tsv}, which gives each file's code. No private key is written.
   *
   * @param at the time at which they are to be judged
   * @throws IOException if the folder holds files, and they are not an earlier such set
   */
  public static void write(Path folder, String url, Instant at) throws IOException {
    new FailureFiles(url, at).writeTo(folder);
  }

  Forgery forge(Reason reason, String url) throws IOException {
    Forgery forgery = ExchangeFaults.forge(reason, ca.inMemory(), parse(url), clock.instant());
    byte[] chain = forgery.servedChain();
    String certUrl = forgery.certUrl();
    if (chain != null && certUrl != null) {
      served.put(certUrl, chain);
    }
    return forgery;
  }

  static WebUrl parse(String url) throws IOException {
    return WebUrl.parse(Exchange.url(url)).orElseThrow();
  }
}
