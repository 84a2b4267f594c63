package dev.sxg.cert.internal.keyfile;

import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bags of an RFC 7292 store. A {@code KeyStore} would hide a key that has no certificate,
 * refuse a passphrase that is not ASCII, and do work that cannot be bounded from outside.
 */
final class Pkcs12 {
  private static final String DATA = "1.2.840.113549.1.7.1";
  private static final String KEY_BAG = "1.2.840.113549.1.12.10.1.1";
  private static final String SHROUDED_KEY_BAG = "1.2.840.113549.1.12.10.1.2";
  private static final String CERT_BAG = "1.2.840.113549.1.12.10.1.3";

  private Pkcs12() {}

  /** Returns the store's blocks. Keys are decrypted only if they are wanted. */
  static List<PemOrDerItem> open(Der store, boolean wantKeys, Decryption decryption)
      throws IOException {
    // Exports without a password use one of two empty ones, and nobody should be asked for those.
    List<PemOrDerItem> blocks = attempt(store, wantKeys, decryption, Decryption.empty());
    if (blocks == null) {
      blocks = attempt(store, wantKeys, decryption, new char[0]);
    }
    if (blocks == null && decryption.passphrase().length > 0) {
      blocks = attempt(store, wantKeys, decryption, decryption.passphrase());
    }
    if (blocks == null) {
      throw decryption.refusal();
    }
    return blocks;
  }

  private static @Nullable List<PemOrDerItem> attempt(
      Der store, boolean wantKeys, Decryption decryption, char[] passphrase) throws IOException {
    Der safes = data(store.child(1));
    if (store.children().size() > 2
        && !decryption.macHolds(store.child(2), safes.encoded(), passphrase)) {
      return null;
    }
    List<PemOrDerItem> blocks = new ArrayList<>();
    for (Der safe : safes.children()) {
      Der bags = bags(safe, decryption, passphrase);
      if (bags == null) {
        return null;
      }
      for (Der bag : bags.children()) {
        String type = bag.child(0).oid();
        Der value = bag.child(1).child(0);
        if (type.equals(CERT_BAG)) {
          blocks.add(
              new PemOrDerItem(ContentKind.CERTIFICATE, value.child(1).child(0).octets(), null));
        } else if (type.equals(SHROUDED_KEY_BAG) && wantKeys) {
          Der key = decryption.decrypt(value.child(0), value.child(1).octets(), passphrase);
          if (key == null) {
            return null;
          }
          blocks.add(PemOrDerItem.of(key));
        } else if (type.equals(KEY_BAG) || type.equals(SHROUDED_KEY_BAG)) {
          blocks.add(PemOrDerItem.of(value));
        }
      }
    }
    return blocks;
  }

  private static @Nullable Der bags(Der safe, Decryption decryption, char[] passphrase)
      throws IOException {
    if (safe.child(0).oid().equals(DATA)) {
      return data(safe);
    }
    Der encrypted = safe.child(1).child(0).child(1);
    return decryption.decrypt(encrypted.child(1), encrypted.child(2).octets(), passphrase);
  }

  private static Der data(Der contentInfo) {
    return Der.of(contentInfo.child(1).child(0).octets());
  }
}
