package dev.sxg.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import dev.sxg.cert.internal.cbor.CborReader;
import dev.sxg.cert.internal.cbor.CborType;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** What a validity URL says of one version of a resource (section 3.6). Immutable. */
public final class ValidityData {
  /** The Content-Type to serve it under. The draft registers none of its own. */
  public static final String MEDIA_TYPE = "application/cbor";

  /** The most bytes that are read: four times what a Signature header can hold. */
  public static final int MAX_BYTES = 65_536;

  private static final long NO_SIZE = -1;

  private final List<SignatureInfo> signatures;
  private final boolean update;
  private final long updateSize;

  private ValidityData(List<SignatureInfo> signatures, boolean update, long updateSize) {
    this.signatures = List.copyOf(signatures);
    this.update = update;
    this.updateSize = updateSize;
  }

  /** Returns the empty map, which says nothing. */
  public static ValidityData noNews() {
    return of(List.of());
  }

  /** Offers these signatures in place of the ones that point to the same validity URL. */
  public static ValidityData of(List<SignatureInfo> signatures) {
    return new ValidityData(signatures, false, NO_SIZE);
  }

  /** Tells holders to stop using the version: an update, and no signatures. */
  public static ValidityData withdrawn() {
    return new ValidityData(List.of(), true, NO_SIZE);
  }

  /** Also says that a newer version of about this many bytes is at the exchange's URL. */
  public ValidityData withUpdate(long size) {
    if (size < 0) {
      throw new IllegalArgumentException("size is negative");
    }
    return new ValidityData(signatures, true, size);
  }

  /** Returns whether content starts as validity data does, and so is no exchange or chain. */
  public static boolean startsValidityData(byte[] content) {
    return CborType.MAP.starts(content);
  }

  /** Reads validity data. Keys that the draft does not define are passed over. */
  public static ValidityData parse(byte[] cbor) throws SxgException {
    if (cbor.length > MAX_BYTES) {
      throw malformed("is over " + MAX_BYTES + " bytes");
    }
    CborReader reader = CborReader.of(cbor, "the validity data", Reason.VALIDITY_MALFORMED);
    List<SignatureInfo> signatures = List.of();
    boolean update = false;
    long size = NO_SIZE;
    for (int left = reader.readMap(); left > 0; left--) {
      switch (reader.readText()) {
        case "signatures" -> signatures = readSignatures(reader);
        case "update" -> {
          update = true;
          size = readSize(reader);
        }
        default -> reader.skip();
      }
    }
    return new ValidityData(signatures, update, size);
  }

  /** Returns the signatures on offer, unverified. */
  public List<SignatureInfo> signatures() {
    return signatures;
  }

  /** Returns whether a newer version is at the exchange's URL. */
  public boolean hasUpdate() {
    return update;
  }

  /** Returns about how large the newer version is, if that is said. */
  public OptionalLong updateSize() {
    return updateSize == NO_SIZE ? OptionalLong.empty() : OptionalLong.of(updateSize);
  }

  /** Returns whether holders must stop using the version. */
  public boolean isWithdrawn() {
    return update && signatures.isEmpty();
  }

  /** Returns the canonical CBOR. */
  public byte[] encoded() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (CBORGenerator out = new CBORFactory().createGenerator(bytes)) {
      out.writeStartObject((update ? 1 : 0) + (signatures.isEmpty() ? 0 : 1));
      if (update) {
        writeUpdate(out);
      }
      if (!signatures.isEmpty()) {
        out.writeFieldName("signatures");
        out.writeStartArray(signatures, signatures.size());
        for (SignatureInfo signature : signatures) {
          out.writeBinary(signature.toString().getBytes(ISO_8859_1));
        }
        out.writeEndArray();
      }
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
    return bytes.toByteArray();
  }

  private void writeUpdate(CBORGenerator out) throws IOException {
    out.writeFieldName("update");
    out.writeStartObject(updateSize == NO_SIZE ? 0 : 1);
    if (updateSize != NO_SIZE) {
      out.writeNumberField("size", updateSize);
    }
    out.writeEndObject();
  }

  private static List<SignatureInfo> readSignatures(CborReader reader) throws SxgException {
    List<SignatureInfo> signatures = new ArrayList<>();
    for (int left = reader.readArray(); left > 0; left--) {
      List<SignatureInfo> one =
          SignatureInfo.all(SignatureHeader.parse(new String(reader.readBytes(), ISO_8859_1)));
      if (one.size() != 1) {
        throw malformed("has several signatures in one item");
      }
      signatures.addAll(one);
    }
    if (signatures.isEmpty()) {
      throw malformed("has an empty list of signatures");
    }
    return signatures;
  }

  private static long readSize(CborReader reader) throws SxgException {
    long size = NO_SIZE;
    for (int left = reader.readMap(); left > 0; left--) {
      if (reader.readText().equals("size")) {
        size = reader.readUnsigned();
      } else {
        reader.skip();
      }
    }
    return size;
  }

  private static SxgException malformed(String problem) {
    return new SxgException(
        Reason.VALIDITY_MALFORMED,
        "the validity data " + problem,
        "have the publisher write it again");
  }
}
