package dev.sxg.cert.internal.ct;

import dev.sxg.cert.internal.path.Algorithms;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.security.PublicKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A version 1 signed certificate timestamp, in the forms of RFC 6962, 3.2 and 3.3. */
public final class Sct {
  private static final int VERSION_1 = 0;
  private static final int LOG_ID_LENGTH = 32;
  private static final short SHA256_RSA = 0x0401;
  private static final short SHA256_ECDSA = 0x0403;
  private static final int LONGEST_LIST = 0xffff;

  private final byte[] logId = new byte[LOG_ID_LENGTH];
  private final long millis;
  private final byte[] extensions;
  private final short algorithm;
  private final byte[] signature;

  private Sct(ByteBuffer afterVersion) {
    afterVersion.get(logId);
    millis = afterVersion.getLong();
    extensions = vector(afterVersion);
    algorithm = afterVersion.getShort();
    signature = vector(afterVersion);
  }

  /** Parses one version 1 SCT. */
  public static Sct parse(byte[] encoded) throws SxgException {
    try {
      ByteBuffer in = ByteBuffer.wrap(encoded);
      if (in.get() != VERSION_1) {
        throw malformed("an SCT is not of version 1");
      }
      Sct sct = new Sct(in);
      if (in.hasRemaining()) {
        throw malformed("an SCT has bytes after its end");
      }
      return sct;
    } catch (BufferUnderflowException e) {
      throw malformed("an SCT is cut short");
    }
  }

  /** Parses a list, passing over SCTs of later versions. */
  public static List<Sct> parseList(byte[] list) throws SxgException {
    List<Sct> scts = new ArrayList<>();
    for (byte[] encoded : split(list)) {
      if (encoded[0] == VERSION_1) {
        scts.add(parse(encoded));
      }
    }
    return scts;
  }

  /** Returns the encoded SCTs of a file that holds either one SCT or a list. */
  public static List<byte[]> membersOf(byte[] sctOrList) throws SxgException {
    try {
      parse(sctOrList);
      return List.of(sctOrList);
    } catch (SxgException notOne) {
      if (sctOrList.length < 2 || ByteBuffer.wrap(sctOrList).getChar() != sctOrList.length - 2) {
        throw malformed("the bytes given are neither one SCT nor a list of SCTs");
      }
      return split(sctOrList);
    }
  }

  /** Returns the members of a list, of which there is at least one and none is empty. */
  private static List<byte[]> split(byte[] list) throws SxgException {
    try {
      ByteBuffer in = ByteBuffer.wrap(list);
      if (in.getChar() != in.remaining()) {
        throw malformed("an SCT list does not have the length that it declares");
      }
      List<byte[]> members = new ArrayList<>();
      do {
        byte[] member = vector(in);
        if (member.length == 0) {
          throw malformed("an SCT list has an empty member");
        }
        members.add(member);
      } while (in.hasRemaining());
      return members;
    } catch (BufferUnderflowException e) {
      throw malformed("an SCT list is empty or cut short");
    }
  }

  /** Makes a list of SCTs. */
  public static byte[] join(List<byte[]> members) throws SxgException {
    long length = members.stream().mapToLong(member -> 2L + member.length).sum();
    if (length > LONGEST_LIST) {
      throw new SxgException(
          Reason.SCT_MALFORMED, "the SCTs do not fit a list of 65,535 bytes", "give fewer");
    }
    ByteBuffer out = ByteBuffer.allocate(2 + (int) length).putChar((char) length);
    for (byte[] member : members) {
      out.putChar((char) member.length).put(member);
    }
    return out.array();
  }

  /** Returns what a log signs for an entry of {@link LogEntries}. */
  public static byte[] signedData(long millis, byte[] entry, byte[] extensions) {
    return ByteBuffer.allocate(2 + Long.BYTES + entry.length + 2 + extensions.length)
        .putShort((short) 0) // version 1, certificate_timestamp
        .putLong(millis)
        .put(entry)
        .putChar((char) extensions.length)
        .put(extensions)
        .array();
  }

  /** Encodes an SCT that has an ECDSA signature and no extensions. */
  public static byte[] encode(byte[] logId, long millis, byte[] signature) {
    return ByteBuffer.allocate(1 + LOG_ID_LENGTH + Long.BYTES + 6 + signature.length)
        .put((byte) VERSION_1)
        .put(logId)
        .putLong(millis)
        .putChar((char) 0)
        .putShort(SHA256_ECDSA)
        .putChar((char) signature.length)
        .put(signature)
        .array();
  }

  /** Returns the log's ID in base64, as log lists spell it. */
  public String logId() {
    return Base64.getEncoder().encodeToString(logId);
  }

  public Instant timestamp() {
    // The field is unsigned: a top bit means the far future.
    return Instant.ofEpochMilli(millis < 0 ? Long.MAX_VALUE : millis);
  }

  public boolean isSignedBy(PublicKey logKey, byte[] entry) {
    if (algorithm != SHA256_ECDSA && algorithm != SHA256_RSA) {
      return false;
    }
    String oid = algorithm == SHA256_ECDSA ? Algorithms.ECDSA_SHA256 : Algorithms.RSA_SHA256;
    return Algorithms.verifies(logKey, oid, null, signedData(millis, entry, extensions), signature);
  }

  private static byte[] vector(ByteBuffer in) {
    int length = in.getChar();
    if (length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static SxgException malformed(String problem) {
    return new SxgException(
        Reason.SCT_MALFORMED,
        problem,
        "give each SCT, or a list of them, in RFC 6962's binary form");
  }
}
