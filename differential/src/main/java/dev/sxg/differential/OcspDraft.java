package dev.sxg.differential;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An OCSP answer before it is signed. A null field is filled in rightly. */
final class OcspDraft extends SignedDraft {
  @Nullable Der responderId;
  Der producedAt;
  String idHash = "SHA-1";
  Der idAlgorithm = Der.sequence(Der.oid("1.3.14.3.2.26"), Der.nul());
  Der status = Der.of(0x80);
  Der thisUpdate;

  /** Left out if null. */
  @Nullable Der nextUpdate;

  /** Each of these SEQUENCEs is left out if it is empty. */
  final Der singleExtensions = Der.sequence();

  final Der responseExtensions = Der.sequence();

  /** A responder that the leaf's issuer certifies, and that signs in its place. */
  @Nullable CertificateDraft responder;

  /** Edits of the whole OCSPResponse. */
  final List<Consumer<Der>> envelopeEdits = new ArrayList<>();

  OcspDraft(Instant now) {
    producedAt = Der.generalizedTime(now.minus(Duration.ofHours(2)));
    thisUpdate = producedAt.copy();
    nextUpdate = Der.generalizedTime(now.plus(Duration.ofDays(3)));
  }

  byte[] about(CertificateDraft leaf, CertificateDraft issuer) {
    Der id =
        Der.sequence(
            idAlgorithm,
            Der.octets(Bytes.hash(idHash, issuer.subject.encode())),
            Der.octets(Bytes.hash(idHash, issuer.keyBits())),
            leaf.serial);
    Der single = Der.sequence(id, status, thisUpdate);
    if (nextUpdate != null) {
      single.add(Der.explicit(0, nextUpdate));
    }
    if (!singleExtensions.children.isEmpty()) {
      single.add(Der.explicit(1, singleExtensions));
    }
    CertificateDraft signer = responder != null ? responder : issuer;
    Der data =
        Der.sequence(
            responderId != null ? responderId : Der.explicit(1, signer.subject),
            producedAt,
            Der.sequence(single));
    if (!responseExtensions.children.isEmpty()) {
      data.add(Der.explicit(1, responseExtensions));
    }
    Der basic =
        responder == null
            ? sign(data, signer.key)
            : sign(
                data, signer.key, Der.explicit(0, Der.sequence(Der.raw(signer.signedBy(issuer)))));
    Der response =
        Der.sequence(
            new Der(0x0a, new byte[1]),
            Der.explicit(0, Der.sequence(Der.oid("1.3.6.1.5.5.7.48.1.1"), Der.of(4, basic))));
    envelopeEdits.forEach(edit -> edit.accept(response));
    return response.encode();
  }
}
