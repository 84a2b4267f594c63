package dev.sxg.core.internal.verify;

import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Section 3.6: swaps signatures for the ones that their validity URLs offer. */
public final class Refreshing<P> {
  private final Frame frame;
  private final WebUrl url;
  private final Authority<P> authority;
  private final SignatureJudge<P> judge;
  private final List<Check> failures = new ArrayList<>();

  public Refreshing(VerifierSettings<P> settings, Frame frame) throws SxgException {
    this.frame = frame;
    this.url = Urls.fallback(frame.url());
    this.authority = settings.authority();
    this.judge = new SignatureJudge<>(settings, frame, url, settings.clock().instant());
  }

  /** Returns the frame with new signatures, or refuses if no validity URL gave good ones. */
  public Frame refresh(ValiditySource source) throws SxgException {
    SignatureHeader before = SignatureHeader.parse(frame.signature());
    SignatureHeader header = before;
    List<WebUrl> places =
        before.entries().stream()
            .map(SignatureEntry::validityUrl)
            .distinct()
            .limit(SignatureJudge.MAX_TRIED)
            .toList();
    for (WebUrl place : places) {
      ValidityData data;
      try {
        data = source.load(place.toString());
      } catch (IOException e) {
        failures.addAll(
            Failures.of(e, Reason.VALIDITY_UNAVAILABLE, "the validity data", place.toString()));
        continue;
      }
      if (data.isWithdrawn() && mayWithdraw(before, place)) {
        throw new SxgException(
            Report.of(url.toString(), List.of(SignatureJudge.withdrawn(place.toString()))));
      }
      header = replace(header, place, data);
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
        .limit(SignatureJudge.MAX_TRIED)
        .anyMatch(signature -> authority.mayWithdraw(signature, frame, url));
  }

  /** The new signatures take the place of the first one that points to their URL. */
  private SignatureHeader replace(SignatureHeader header, WebUrl place, ValidityData data)
      throws SxgException {
    List<String> offered = data.signatures().stream().map(Object::toString).toList();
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
    if (offered.isEmpty() || offered.equals(replaced) || distinct.equals(header.texts())) {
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
        offered.entries().stream().limit(SignatureJudge.MAX_TRIED).toList()) {
      List<Check> checks = new ArrayList<>();
      // A third party's signature speaks for the origin of its own validity URL.
      if (judge.check(signature, place, checks) == null) {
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
