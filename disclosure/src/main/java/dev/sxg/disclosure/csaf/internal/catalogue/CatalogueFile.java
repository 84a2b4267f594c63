package dev.sxg.disclosure.csaf.internal.catalogue;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.disclosure.csaf.internal.json.DecodingReader;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.CodingErrorAction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Opens a catalogue as text, zipped or not, and words what goes wrong with it. */
public final class CatalogueFile {
  static final long MAX_BYTES = 64L << 20;
  static final int MAX_LINE = 100_000;

  private static final byte[] ZIP_MAGIC = {'P', 'K', 3, 4};

  /** The content is not that of a catalogue. */
  static final class Malformed extends IOException {
    Malformed(String message) {
      super(message);
    }
  }

  interface Parser<T> {
    T parse(BufferedReader text) throws IOException;
  }

  private CatalogueFile() {}

  /** Refuses unread what can't be a catalogue. */
  public static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a folder; give a catalogue");
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new IOException(
          file
              + " can't be used: "
              + new DecodingReader.TooLarge(MAX_BYTES).getMessage()
              + "; give a catalogue");
    }
    return Files.newInputStream(file);
  }

  /** Reads a stream and leaves it open; {@code wanted} says what it should have held. */
  static <T> T read(InputStream in, String name, String wanted, Parser<T> parser)
      throws IOException {
    try {
      return parser.parse(
          new BufferedReader(
              new DecodingReader(unzipped(in), MAX_BYTES, CodingErrorAction.REPORT)));
    } catch (Malformed
        | DecodingReader.BadEncoding
        | DecodingReader.TooLarge
        | ZipException
        | EOFException e) {
      throw new IOException(name + " can't be used: " + e.getMessage() + "; give " + wanted, e);
    }
  }

  private static InputStream unzipped(InputStream source) throws IOException {
    // A buffered stream would ask how much is available, which fails on a pipe.
    PushbackInputStream in = new PushbackInputStream(source, ZIP_MAGIC.length);
    byte[] head = in.readNBytes(ZIP_MAGIC.length);
    in.unread(head);
    boolean zipped = Arrays.equals(head, ZIP_MAGIC);
    if (!zipped) {
      return in;
    }
    ZipInputStream zip = new ZipInputStream(in, ISO_8859_1);
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
        return zip;
      }
    }
    throw new Malformed("the archive holds no file");
  }

  /** Reads a line that ends in LF, CRLF or CR; null at the end. */
  static @Nullable String line(BufferedReader text) throws IOException {
    StringBuilder line = new StringBuilder();
    int c = text.read();
    if (c < 0) {
      return null;
    }
    for (; c >= 0 && c != '\n' && c != '\r'; c = text.read()) {
      if (line.length() == MAX_LINE) {
        throw new Malformed("a line is longer than " + MAX_LINE + " characters");
      }
      line.append((char) c);
    }
    if (c == '\r') {
      text.mark(1);
      if (text.read() != '\n') {
        text.reset();
      }
    }
    return line.toString();
  }
}
