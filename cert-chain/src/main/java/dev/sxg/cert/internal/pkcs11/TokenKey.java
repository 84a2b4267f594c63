package dev.sxg.cert.internal.pkcs11;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.crypto.EcdsaDer;
import dev.sxg.cert.internal.crypto.KeyOperations;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.keyfile.PassphraseSource;
import dev.sxg.cert.internal.pkcs11.Cryptoki.Token;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A key in a token. A session does one thing at a time, so threads draw theirs from a pool. */
public final class TokenKey implements KeyOperations, Closeable {
  private static final int MAX_SESSIONS = 8;
  private static final long ECDSA = 0x1041;
  private static final long EDDSA = 0x1057;
  private static final int SIGNATURE_BYTES = 64;

  private final Cryptoki module;
  private final Pkcs11Uri uri;
  private final byte[] pin;
  private final Semaphore permits;
  private final Queue<Session> idle = new ConcurrentLinkedQueue<>();
  private final PublicKey publicKey;
  private final boolean edwards;

  // Once a PIN is refused it is never sent again, or a busy server would lock the token.
  private @Nullable TokenException refusedPin;

  private record Session(long handle, long key, boolean asksPinEachTime, PublicKey publicKey) {}

  private TokenKey(Cryptoki module, Pkcs11Uri uri, Token token, byte[] pin)
      throws TokenException, SxgException {
    this.module = module;
    this.uri = uri;
    this.pin = pin;
    long most = token.maxSessions();
    this.permits = new Semaphore(most > 0 && most < MAX_SESSIONS ? (int) most : MAX_SESSIONS);
    Session first = connect();
    this.publicKey = first.publicKey;
    this.edwards = Signatures.isEd25519(publicKey);
    idle.add(first);
  }

  public static KeyOperations open(Pkcs11Uri uri, PassphraseSource source) throws IOException {
    try {
      Cryptoki module = Cryptoki.load(uri.module());
      Token token = token(module, uri);
      TokenKey key = new TokenKey(module, uri, token, pin(token, uri, source));
      key.prove();
      return key;
    } catch (TokenException e) {
      throw e.refusal();
    }
  }

  @Override
  public PublicKey publicKey() {
    return publicKey;
  }

  @Override
  public byte[] sign(byte[] message) throws IOException {
    byte[] signature = signUnchecked(message);
    // A token can fail without saying so, or give the key's handle to another object.
    if (!Signatures.checker(publicKey).verifies(message, signature)) {
      close();
      throw new SxgException(
          Reason.KEY_FAILED,
          "the token's signature does not verify under its public key",
          "check the token, and that its key was not replaced");
    }
    return signature;
  }

  /** Gives the sessions back. Signing again would open a new one. */
  @Override
  public void close() {
    for (Session session = idle.poll(); session != null; session = idle.poll()) {
      module.closeSession(session.handle);
    }
  }

  private byte[] signUnchecked(byte[] message) throws IOException {
    byte[] data = edwards ? message : Sha256.of(message);
    try {
      permits.acquire();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the token");
    }
    try {
      return encode(signOrReconnect(data));
    } catch (TokenException e) {
      throw e.refusal();
    } finally {
      permits.release();
    }
  }

  private byte[] signOrReconnect(byte[] data) throws TokenException, SxgException {
    Session pooled = idle.poll();
    if (pooled != null) {
      try {
        return signIn(pooled, data);
      } catch (TokenException e) {
        // What ended one session, such as a restart of the token, has ended the others.
        close();
      }
    }
    Session fresh = connect();
    if (!Signatures.sameKey(fresh.publicKey, publicKey)) {
      module.closeSession(fresh.handle);
      throw new SxgException(
          Reason.KEY_FAILED,
          "the PKCS#11 URI now names another key than when it was opened",
          "start again, with the certificate of the new key");
    }
    return signIn(fresh, data);
  }

  private byte[] signIn(Session session, byte[] data) throws TokenException {
    try {
      module.signInit(session.handle, edwards ? EDDSA : ECDSA, session.key);
      if (session.asksPinEachTime) {
        login(session.handle, Cryptoki.CONTEXT_SPECIFIC);
      }
      byte[] signature = module.sign(session.handle, data);
      idle.add(session);
      return signature;
    } catch (TokenException e) {
      module.closeSession(session.handle);
      throw e;
    }
  }

  private byte[] encode(byte[] raw) throws SxgException {
    if (raw.length != SIGNATURE_BYTES) {
      throw new SxgException(
          Reason.KEY_FAILED,
          "the token's signature has " + raw.length + " bytes, not 64",
          "check that the module follows PKCS#11 for this key");
    }
    int half = SIGNATURE_BYTES / 2;
    return edwards
        ? raw
        : EcdsaDer.encode(new BigInteger(1, raw, 0, half), new BigInteger(1, raw, half, half));
  }

  /** Looks for the token afresh, since its slot may change when it is plugged in again. */
  private Session connect() throws TokenException, SxgException {
    Token token = token(module, uri);
    long handle = module.openSession(token.slot());
    try {
      if (token.needsLogin() || pin.length > 0) {
        login(handle, Cryptoki.USER);
      }
      TokenObjects objects = new TokenObjects(module, handle);
      long key = objects.privateKey(uri);
      return new Session(handle, key, objects.asksPinEachTime(key), objects.publicHalf(key));
    } catch (TokenException | SxgException e) {
      module.closeSession(handle);
      throw e;
    }
  }

  private synchronized void login(long session, long user) throws TokenException {
    if (refusedPin != null) {
      throw refusedPin;
    }
    try {
      module.login(session, user, pin);
    } catch (TokenException e) {
      refusedPin = e.isAboutPin() ? e : null;
      throw e;
    }
  }

  /** Nothing but a shared id ties the two halves together, so try them. */
  private void prove() throws IOException {
    byte[] message = "sxg: a test of this key".getBytes(UTF_8);
    if (!Signatures.checker(publicKey).verifies(message, signUnchecked(message))) {
      close();
      throw new SxgException(
          Reason.KEY_UNREADABLE,
          "the token's public key or certificate with this id belongs to another private key",
          "give each key pair in the token an id of its own");
    }
  }

  private static Token token(Cryptoki module, Pkcs11Uri uri) throws TokenException, SxgException {
    List<Token> present = module.tokens().stream().filter(Token::isInitialized).toList();
    List<Token> matching =
        present.stream()
            .filter(token -> uri.allowsSlot(token.slot()) && uri.allows("token", token.label()))
            .filter(token -> uri.allows("manufacturer", token.manufacturer()))
            .filter(token -> uri.allows("model", token.model()))
            .filter(token -> uri.allows("serial", token.serial()))
            .toList();
    if (matching.size() == 1) {
      return matching.get(0);
    }
    // Never try a PIN on several tokens: it would count against all but one.
    throw new SxgException(
        Reason.KEY_UNREADABLE,
        (matching.isEmpty() ? "no token" : "more than one token") + " matches the PKCS#11 URI",
        present.isEmpty()
            ? "the module shows no token: connect it, and check the module's configuration"
            : present.stream()
                .map(token -> "token=" + token.label() + ";serial=" + token.serial())
                .collect(Collectors.joining(", ", "name one of: ", "")));
  }

  private static byte[] pin(Token token, Pkcs11Uri uri, PassphraseSource source)
      throws IOException {
    byte[] pin = uri.pin();
    boolean needed = token.needsLogin() && !token.hasPinPad();
    if (pin == null) {
      pin = needed ? new String(source.get()).getBytes(UTF_8) : new byte[0];
    }
    if (needed && pin.length == 0) {
      throw new SxgException(
          Reason.KEY_PASSPHRASE,
          "the token needs a PIN, and none was given",
          "give it as the passphrase, or add pin-source=FILE to the URI");
    }
    return pin;
  }
}
