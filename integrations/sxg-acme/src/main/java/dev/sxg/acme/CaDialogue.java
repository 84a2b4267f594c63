package dev.sxg.acme;

import dev.sxg.cert.CertificateRequest;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.bouncycastle.util.io.pem.PemReader;
import org.jspecify.annotations.Nullable;
import org.shredzone.acme4j.AccountBuilder;
import org.shredzone.acme4j.AcmeJsonResource;
import org.shredzone.acme4j.Authorization;
import org.shredzone.acme4j.Identifier;
import org.shredzone.acme4j.Login;
import org.shredzone.acme4j.Order;
import org.shredzone.acme4j.Problem;
import org.shredzone.acme4j.Session;
import org.shredzone.acme4j.Status;
import org.shredzone.acme4j.challenge.Challenge;
import org.shredzone.acme4j.challenge.Dns01Challenge;
import org.shredzone.acme4j.challenge.Http01Challenge;
import org.shredzone.acme4j.connector.Resource;
import org.shredzone.acme4j.exception.AcmeException;
import org.shredzone.acme4j.exception.AcmeNetworkException;
import org.shredzone.acme4j.exception.AcmeNotSupportedException;
import org.shredzone.acme4j.exception.AcmeRateLimitedException;
import org.shredzone.acme4j.exception.AcmeServerException;

/**
 * Talks to the CA. Each step is noted before the next, so that a later run can go on from there.
 */
final class CaDialogue {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final long LONGEST_POLL_MILLIS = 5_000;
  private static final int ORDERS_SEARCHED = 100;

  private final AcmeSettings settings;
  private final Path caFolder;
  private final Consumer<String> warn;
  private final Pacing pacing;
  private final Session session;
  private @Nullable X509Certificate known;

  CaDialogue(AcmeSettings settings, Path caFolder, Consumer<String> warn) throws IOException {
    this.settings = settings;
    this.caFolder = caFolder;
    this.warn = warn;
    this.pacing = new Pacing(caFolder, PATIENCE);
    this.session =
        CaConnection.session(settings.directory(), settings.tlsRoots(), settings.timeout(), pacing);
  }

  /** Returns from when the CA wants a certificate renewed (RFC 9773), if it says. */
  Optional<Instant> renewalWindow(X509Certificate leaf) throws IOException {
    pacing.requireNoPause();
    try {
      if (session.resourceUrlOptional(Resource.RENEWAL_INFO).isEmpty()) {
        return Optional.empty();
      }
      // The request is not signed, so it needs no account.
      Login anyone = session.login(settings.directory().toURL(), Keys.generateP256());
      var information = anyone.bindRenewalInfo(leaf);
      information.fetch();
      known = leaf;
      return Optional.of(information.getSuggestedWindowStart());
    } catch (AcmeException | RuntimeException e) {
      throw explain(e);
    }
  }

  /** Orders a certificate for the key, or goes on with the order noted in the folder. */
  List<X509Certificate> obtain(Path orderFolder, SigningKey key) throws IOException {
    pacing.requireNoPause();
    try {
      Login login = login();
      Order order = resume(login, orderFolder);
      if (order == null) {
        AcmeState.note(orderFolder.resolve("url"), "unknown");
        order = create(login);
      }
      AcmeState.note(orderFolder.resolve("url"), order.getLocation());
      return complete(order, key, orderFolder);
    } catch (AcmeException | RuntimeException e) {
      throw explain(e);
    }
  }

  /** The binding is for making an account, and some CAs take it only once. */
  private Login login() throws IOException, AcmeException {
    KeyPair key = AcmeState.key(caFolder.resolve("account.key"));
    Optional<String> url = AcmeState.read(caFolder.resolve("account.url"));
    if (url.isPresent()) {
      return session.login(URI.create(url.get()).toURL(), key);
    }
    AcmeSettings.Binding binding = settings.binding();
    if (!settings.termsAgreed()) {
      String terms =
          session.getMetadata().getTermsOfService().map(where -> " at " + where).orElse("");
      throw new SxgException(
          AcmeReasons.REFUSED,
          "an account needs your agreement to the CA's terms" + terms,
          "read them, and agree");
    } else if (binding == null && session.getMetadata().isExternalAccountRequired()) {
      throw new SxgException(
          AcmeReasons.REFUSED,
          "the CA requires external account binding",
          "give the key ID and the key that it issued to you");
    }
    AccountBuilder account = new AccountBuilder().agreeToTermsOfService().useKeyPair(key);
    Optional.ofNullable(settings.email()).ifPresent(account::addEmail);
    if (binding != null) {
      account.withKeyIdentifier(binding.keyId(), binding.key()).withMacAlgorithm("HS256");
    }
    Login login = account.createLogin(session);
    AcmeState.note(caFolder.resolve("account.url"), login.getAccountLocation());
    return login;
  }

  private @Nullable Order resume(Login login, Path orderFolder) throws IOException, AcmeException {
    String url = AcmeState.read(orderFolder.resolve("url")).orElse(null);
    if (url == null) {
      return null;
    } else if (!url.startsWith("http")) {
      return findUnfinished(login);
    }
    Order order = login.bindOrder(URI.create(url).toURL());
    try {
      order.fetch();
    } catch (AcmeException e) {
      if (isForgotten(e)) {
        return null;
      }
      throw e;
    }
    return order.getStatus() == Status.INVALID ? null : order;
  }

  /** The last run ended between asking for an order and hearing of it. */
  private @Nullable Order findUnfinished(Login login) throws SxgException {
    try {
      Iterator<Order> orders = login.getAccount().getOrders();
      for (int seen = 0; seen < ORDERS_SEARCHED && orders.hasNext(); seen++) {
        Order order = orders.next();
        if ((order.getStatus() == Status.PENDING || order.getStatus() == Status.READY)
            && Set.copyOf(order.getIdentifiers()).equals(Set.copyOf(identifiers()))) {
          return order;
        }
      }
    } catch (AcmeNotSupportedException e) {
      // Not every CA lists orders.
    } catch (RuntimeException e) {
      // A list that is never usable must not stand in the way of every later order.
      SxgException why = explain(e);
      if (why.reason().equals(AcmeReasons.UNAVAILABLE)
          || why.reason().equals(AcmeReasons.RETRY_LATER)) {
        throw why;
      }
    }
    return null;
  }

  private Order create(Login login) throws AcmeException {
    if (known != null) {
      try {
        return login.newOrder().identifiers(identifiers()).replaces(known).create();
      } catch (AcmeServerException e) {
        // It may have been replaced already, or be another account's.
        if (e instanceof AcmeRateLimitedException) {
          throw e;
        }
      }
    }
    return login.newOrder().identifiers(identifiers()).create();
  }

  private List<X509Certificate> complete(Order order, SigningKey key, Path orderFolder)
      throws IOException, AcmeException {
    if (order.getStatus() == Status.PENDING) {
      for (Authorization authorization : order.getAuthorizations()) {
        authorization.fetch();
        if (authorization.getStatus() == Status.PENDING) {
          prove(authorization, orderFolder);
        }
      }
      await(order, () -> order.getStatus() != Status.PENDING);
    }
    if (order.getStatus() == Status.READY) {
      try (PemReader request =
          new PemReader(new StringReader(CertificateRequest.create(key, settings.hosts())))) {
        order.execute(request.readPemObject().getContent());
      }
    }
    await(order, () -> order.getStatus() == Status.VALID || order.getStatus() == Status.INVALID);
    if (order.getStatus() == Status.INVALID) {
      throw new SxgException(
          AcmeReasons.REFUSED,
          "the CA refused the order: " + words(order.getError()),
          "remove the cause, and run this again");
    }
    order.getCertificate().download();
    return order.getCertificate().getCertificateChain();
  }

  private void prove(Authorization authorization, Path orderFolder)
      throws IOException, AcmeException {
    String host = authorization.getIdentifier().getValue();
    AcmeChallenge way = settings.challenge();
    Challenge challenge =
        way == null ? null : authorization.<Challenge>findChallenge(way.type).orElse(null);
    if (way == null || challenge == null) {
      List<String> offered =
          authorization.getChallenges().stream().map(Challenge::getType).sorted().toList();
      throw new SxgException(
          AcmeReasons.CHALLENGE,
          "the CA wants control of " + host + " shown by one of " + String.join(", ", offered),
          "choose a way to answer that");
    }
    Closeable shown = way.presenter.present(proof(authorization, challenge));
    boolean caMayStillLook = false;
    try {
      if (challenge.getStatus() == Status.PENDING) {
        challenge.trigger();
      }
      await(authorization, () -> authorization.getStatus() != Status.PENDING);
    } catch (AcmeException | IOException e) {
      caMayStillLook = way.lasting;
      throw e;
    } finally {
      // Taking it away now would fail the order that the next run is to finish.
      if (!caMayStillLook) {
        withdraw(shown, host);
      }
    }
    if (authorization.getStatus() != Status.VALID) {
      // The order is over, so a later run must not take it for a job to finish.
      AcmeState.deleteFolder(orderFolder);
      Optional<Problem> problem =
          authorization.<Challenge>findChallenge(way.type).flatMap(Challenge::getError);
      throw new SxgException(
          AcmeReasons.CHALLENGE,
          "the CA did not accept the proof for " + host + ": " + words(problem),
          "see that the CA can reach the proof, and run this again");
    }
  }

  private void withdraw(Closeable shown, String host) {
    try {
      shown.close();
    } catch (IOException e) {
      warn.accept("the proof for " + host + " was not removed: " + FileFailures.cause(e));
    }
  }

  /** The CA's text becomes a file's name and a program's argument, so it must be what we expect. */
  private AcmeChallenge.Proof proof(Authorization authorization, Challenge challenge)
      throws SxgException {
    Identifier named = authorization.getIdentifier();
    boolean ours =
        identifiers().contains(named) || settings.hosts().contains("*." + named.getValue());
    if (ours && challenge instanceof Dns01Challenge dns) {
      return new AcmeChallenge.Proof(dns.getRRName(named), dns.getDigest());
    } else if (ours
        && challenge instanceof Http01Challenge http
        && http.getToken().matches("[\\w-]{1,200}")) {
      return new AcmeChallenge.Proof(http.getToken(), http.getAuthorization());
    }
    throw new SxgException(
        AcmeReasons.MALFORMED,
        "the CA's challenge is for another host, or has no usable token",
        "tell the CA");
  }

  private void await(AcmeJsonResource resource, BooleanSupplier done)
      throws IOException, AcmeException {
    for (long millis = 100; ; millis = Math.min(2 * millis, LONGEST_POLL_MILLIS)) {
      Optional<Instant> asked = resource.fetch();
      if (done.getAsBoolean()) {
        return;
      }
      Instant soonest = Instant.now().plusMillis(millis);
      pacing.waitUntil(
          asked.filter(soonest::isBefore).orElse(soonest),
          true,
          "it is still at work on the order");
    }
  }

  private List<Identifier> identifiers() {
    return settings.hosts().stream()
        .map(host -> host.matches("\\[.*|[0-9.]+") ? Identifier.ip(host) : Identifier.dns(host))
        .toList();
  }

  private static boolean isForgotten(AcmeException e) {
    return e instanceof AcmeServerException refusal
        ? refusal
            .getProblem()
            .asJSON()
            .get("status")
            .map(status -> status.asInt() == 404)
            .orElse(false)
        : "HTTP 404".equals(e.getMessage());
  }

  private static String words(Optional<Problem> problem) {
    return problem.map(one -> one + " (" + one.getType() + ")").orElse("it gave no reason");
  }

  private SxgException explain(Exception failure) {
    String detail = failure.getMessage();
    boolean network = false;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SxgException ours) {
        return ours;
      } else if (cause instanceof AcmeServerException refusal) {
        return explain(refusal.getProblem());
      }
      network |=
          cause instanceof AcmeNetworkException
              || String.valueOf(cause.getMessage()).startsWith("HTTP 5");
      if (cause instanceof IOException && !(cause.getCause() instanceof IOException)) {
        detail = Objects.toString(cause.getMessage(), "no connection could be made");
      }
    }
    return network
        ? new SxgException(
            AcmeReasons.UNAVAILABLE,
            "the CA at " + settings.directory() + " could not be asked: " + detail,
            "check the URL and the trusted roots, or run this again later")
        : new SxgException(
            AcmeReasons.MALFORMED,
            "the answer from " + settings.directory() + " is not ACME: " + detail,
            "check that the URL is the CA's ACME directory");
  }

  private static SxgException explain(Problem problem) {
    String type = problem.getType().toString();
    String said = "the CA says: " + words(Optional.of(problem));
    if (type.endsWith(":rateLimited")) {
      return new SxgException(AcmeReasons.RETRY_LATER, said, "run this again later");
    } else if (type.endsWith(":serverInternal")) {
      return new SxgException(AcmeReasons.UNAVAILABLE, said, "run this again later");
    } else if (type.endsWith(":accountDoesNotExist")) {
      return new SxgException(
          AcmeReasons.REFUSED, said, "delete account.url in the state folder, to register again");
    }
    return new SxgException(AcmeReasons.REFUSED, said, "remove the cause, and run this again");
  }
}
