package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.rules.ResponseChecks;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Section 3.6: swaps signatures for the ones that their validity URLs offer. */
public final class SignatureRefresh<P> {
  private final Frame frame;
  private final WebUrl url;
  private final SignatureHeader before;
  private final SignatureTrust<P> trust;
  private final SignatureSelection<P> selection;
  private final List<Check> failures = new ArrayList<>();

  public SignatureRefresh(VerifierSettings<P> settings, Frame frame, Instant now)
      throws SxgException {
    this.frame = frame;
    this.url = Urls.fallback(frame.url());
    this.before = SignatureHeader.parse(frame.signature());
    this.trust = settings.trust();
    // The response is judged afterwards, along with the new signatures.
    ResponseChecks unjudged = ResponseChecks.unreadable(List.of());
    this.selection =
        new SignatureSelection<>(
            settings, new ReceivedHead(frame, before.entries(), unjudged, now, false), url);
  }

  /** Returns the frame with new signatures, or refuses if no validity URL gave good ones. */
  public Frame refresh(ValidityOffer.Source source) throws SxgException {
    SignatureHeader header = before;
    List<WebUrl> places =
        before.entries().stream()
            .map(SignatureEntry::validityUrl)
            .distinct()
            .limit(SignatureSelection.MAX_TRIED)
            .toList();
    for (WebUrl place : places) {
      ValidityOffer data;
      try {
        data = source.load(place.toString());
      } catch (IOException e) {
        failures.addAll(
            FailedChecks.of(e, Reason.VALIDITY_UNAVAILABLE, "the validity data", place.toString()));
        continue;
      }
      if (data.withdrawn() && mayWithdraw(before, place)) {
        throw new SxgException(
            Report.of(url.toString(), List.of(SignatureSelection.withdrawn(place.toString()))));
      }
      if (data.signatures().isEmpty()) {
        failures.add(noNews(place));
        continue;
      }
      SignatureHeader offered = SignatureHeader.parse(SignatureHeader.join(data.signatures()));
      List<String> mirrored = keepingChainUrls(offered, header);
      SignatureHeader next = replace(header, place, mirrored);
      // The holder's copy of the chain may be gone, or the publisher may have moved its own.
      boolean retry =
          next.equals(header)
              && !mirrored.equals(offered.texts())
              && !header.texts().containsAll(mirrored);
      header = retry ? replace(header, place, offered.texts()) : next;
    }
    if (header.texts().equals(before.texts())) {
      // One URL's offer may be undone by the next one's.
      if (failures.isEmpty()) {
        failures.add(noNews(places.get(0)));
      }
      throw new SxgException(Report.of(url.toString(), failures));
    }
    return frame.withSignature(SignatureHeader.join(header.texts()));
  }

  private boolean mayWithdraw(SignatureHeader header, WebUrl place) {
    return header.entries().stream()
        .filter(signature -> signature.validityUrl().equals(place))
        .limit(SignatureSelection.MAX_TRIED)
        .anyMatch(signature -> trust.mayWithdraw(signature, frame, url));
  }

  /** A distributor may have pointed the signatures at its own copy of their chain. */
  private static List<String> keepingChainUrls(SignatureHeader offered, SignatureHeader held) {
    List<String> texts = new ArrayList<>(offered.texts());
    for (int i = 0; i < texts.size(); i++) {
      SignatureEntry fresh = offered.entries().get(i);
      for (int j = held.entries().size() - 1; j >= 0; j--) {
        SignatureEntry old = held.entries().get(j);
        String certUrl = old.certUrl();
        if (certUrl == null
            || certUrl.equals(fresh.certUrl())
            || !Arrays.equals(old.certSha256(), fresh.certSha256())) {
          continue;
        }
        // A carried chain is never kept, as its OCSP answer grows old.
        if (!DataUrl.isData(certUrl)) {
          SignatureEntry moved = fresh.withCertUrl(certUrl);
          texts.set(i, moved.text().equals(old.text()) ? held.texts().get(j) : moved.text());
        }
      }
    }
    return texts;
  }

  /** The new signatures take the place of the first one that points to their URL. */
  private SignatureHeader replace(SignatureHeader header, WebUrl place, List<String> offered)
      throws SxgException {
    List<String> texts = new ArrayList<>();
    List<String> replaced = new ArrayList<>();
    long heldUntil = 0;
    for (int i = 0; i < header.entries().size(); i++) {
      SignatureEntry entry = header.entries().get(i);
      if (!entry.validityUrl().equals(place)) {
        texts.add(header.texts().get(i));
        continue;
      }
      if (replaced.isEmpty()) {
        texts.addAll(offered);
      }
      replaced.add(header.texts().get(i));
      heldUntil = Math.max(heldUntil, entry.expires());
    }
    // An offer may also list the signatures of other validity URLs.
    List<String> distinct = texts.stream().distinct().toList();
    if (offered.equals(replaced) || distinct.equals(header.texts())) {
      failures.add(noNews(place));
      return header;
    }
    return isImprovement(SignatureHeader.parse(SignatureHeader.join(offered)), place, heldUntil)
        ? SignatureHeader.parse(SignatureHeader.join(distinct))
        : header;
  }

  /** Stale or forged validity data must not cost the holder a good signature. */
  private boolean isImprovement(SignatureHeader offered, WebUrl place, long heldUntil) {
    for (SignatureEntry signature :
        offered.entries().stream().limit(SignatureSelection.MAX_TRIED).toList()) {
      List<Check> checks = new ArrayList<>();
      // A third party's signature speaks for the origin of its own validity URL.
      if (!selection.accepts(signature, place, checks)) {
        checks.stream().filter(Check::isFailed).forEach(failures::add);
      } else if (signature.expires() >= heldUntil) {
        return true;
      } else {
        failures.add(noNews(place));
      }
    }
    return false;
  }

  private static Check noNews(WebUrl place) {
    return Check.failed(
            Reason.VALIDITY_NO_NEWS,
            "the validity data offers no newer signature",
            "ask again later, or fetch the exchange from its origin")
        .with("validity-url", place);
  }
}
