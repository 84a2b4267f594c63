package dev.sxg.differential;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A good exchange, field by field, for variations to change. {@link Assembly} then signs it. */
final class Draft {
  /** A word that no other case has. Keep it in a cert-url, or the case is slow to ask. */
  final String id;

  final Instant now;
  String host = "www.example.org";

  final CertificateDraft leaf;

  /** The leaf's issuer comes first. */
  final List<CertificateDraft> intermediates = new ArrayList<>();

  private final CertificateDraft root;
  private boolean ownRoot;
  boolean rootInChain;
  final OcspDraft ocsp;

  /** The leaf's SignedCertificateTimestampList in the chain file, if it has one. */
  byte @Nullable [] scts;

  /** Edits of the certificates that the chain file lists, the leaf first. */
  final List<Consumer<List<byte[]>>> pathEdits = new ArrayList<>();

  final List<Consumer<Cbor>> chainEdits = new ArrayList<>();
  final List<UnaryOperator<byte[]>> chainFileEdits = new ArrayList<>();

  /** In these URLs {host} stands for the host, and in cert-url {chain} for the chain in base64. */
  String fallbackUrl;

  String certUrl;
  String validityUrl = "https://{host}/validity";

  /** Edits of the fallback URL's UTF-8, before it is signed. */
  final List<UnaryOperator<byte[]>> fallbackUrlEdits = new ArrayList<>();

  long date;
  long expires;
  final List<MemberDraft> members = new ArrayList<>(List.of(new MemberDraft()));

  /** Edits of the ECDSA signature's bytes. */
  final List<UnaryOperator<byte[]>> sigEdits = new ArrayList<>();

  final List<UnaryOperator<String>> signatureHeaderEdits = new ArrayList<>();

  /** The signed headers, in which {digest} stands for the first proof in base64. */
  final Fields headers =
      new Fields()
          .add(":status", "200")
          .add("content-type", "text/html")
          .add("content-encoding", "mi-sha256-03")
          .add("digest", "mi-sha256-03={digest}");

  /** Edits of the headers' map and then of its bytes, before they are signed. */
  final List<Consumer<Cbor>> headerMapEdits = new ArrayList<>();

  final List<UnaryOperator<byte[]>> headerBlockEdits = new ArrayList<>();

  byte[] payload = Bytes.latin1("<p>This came from the exchange.");
  int recordSize = 4096;

  /** Edits of the encoded payload, and of the finished file. */
  final List<UnaryOperator<byte[]>> bodyEdits = new ArrayList<>();

  final List<UnaryOperator<byte[]>> fileEdits = new ArrayList<>();

  int outerStatus = 200;
  final Fields outerHeaders =
      new Fields()
          .add("Content-Type", "application/signed-exchange;v=b3")
          .add("X-Content-Type-Options", "nosniff");

  Draft(String id, Instant now) {
    this.id = id;
    this.now = now;
    root = CertificateDraft.authority("Shared Root", Keys.p256("root"), now);
    intermediates.add(CertificateDraft.authority("Issuing CA", Keys.p256("issuer"), now));
    leaf = CertificateDraft.leaf(host, now);
    ocsp = new OcspDraft(now);
    fallbackUrl = "https://{host}/" + id + "/page";
    certUrl = "https://certs.example.net/" + id + "/chain";
    date = now.getEpochSecond() - 3600;
    expires = date + 2 * 86_400;
  }

  /** Returns the root to be changed, under a name that this case alone has and must keep unique. */
  CertificateDraft root() {
    if (!ownRoot) {
      ownRoot = true;
      root.subject = Der.name("Root " + id);
      root.serial = Der.integer(Integer.toUnsignedLong(id.hashCode()) + 1);
    }
    return root;
  }

  /** Returns the leaf's issuer, to be changed. */
  CertificateDraft issuer() {
    return intermediates.isEmpty() ? root() : intermediates.get(0);
  }

  /** Returns the certificates from the leaf to the root, only to be read. */
  List<CertificateDraft> path() {
    List<CertificateDraft> path = new ArrayList<>(List.of(leaf));
    path.addAll(intermediates);
    path.add(root);
    return path;
  }
}
