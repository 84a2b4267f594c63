package dev.sxg.junit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Base64;

/** Signs a good exchange again as a careless tool would, past the rules that a signer applies. */
record ForgedSignature(SigningKey key, CertChain chain, Duration age) {
  private static final int MAGIC_LENGTH = 8;

  byte[] onto(byte[] good) throws IOException {
    SignatureInfo old = ExchangeHead.read(new ByteArrayInputStream(good)).signatures().get(0);
    ByteBuffer in = ByteBuffer.wrap(good).position(MAGIC_LENGTH);
    byte[] url = take(in, in.getShort() & 0xffff);
    int lengthsAt = in.position();
    int signatureLength = threeBytes(in);
    int headersLength = threeBytes(in);
    int headersAt = in.position() + signatureLength;
    byte[] signature = signature(old, url, take(in.position(headersAt), headersLength));
    return ByteBuffer.allocate(good.length - signatureLength + signature.length)
        .put(good, 0, lengthsAt)
        .put((byte) 0)
        .putShort((short) signature.length)
        .put(good, lengthsAt + 3, 3)
        .put(signature)
        .put(good, headersAt, good.length - headersAt)
        .array();
  }

  private byte[] signature(SignatureInfo old, byte[] url, byte[] headers) throws IOException {
    long date = old.date().minus(age).getEpochSecond();
    long expires = old.expires().minus(age).getEpochSecond();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream message = new DataOutputStream(bytes);
    message.writeBytes(" ".repeat(64) + "HTTP Exchange 1 b3\0");
    message.write(chain.leafSha256().length);
    message.write(chain.leafSha256());
    writeWithLength(message, old.validityUrl().getBytes(US_ASCII));
    message.writeLong(date);
    message.writeLong(expires);
    writeWithLength(message, url);
    writeWithLength(message, headers);
    return "sig1;sig=*%s*;integrity=\"digest/mi-sha256-03\";validity-url=\"%s\";date=%s;expires=%s;cert-url=\"data:%s;base64,%s\";cert-sha256=*%s*"
        .formatted(
            base64(key.sign(bytes.toByteArray())),
            old.validityUrl(),
            date,
            expires,
            CertChain.MEDIA_TYPE,
            base64(chain.encoded()),
            base64(chain.leafSha256()))
        .getBytes(US_ASCII);
  }

  private static void writeWithLength(DataOutputStream out, byte[] field) throws IOException {
    out.writeLong(field.length);
    out.write(field);
  }

  private static int threeBytes(ByteBuffer in) {
    return (in.get() & 0xff) << 16 | (in.getShort() & 0xffff);
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
