package dev.sxg.servlet;

import dev.sxg.cert.internal.support.MemoryBudget;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.charset.Charset;

/**
 * What an application has written, as bytes or as text, within the filter's limits. Text stays text
 * so that the container encodes it, should it go out unsigned.
 */
final class HeldBody {
  /** A buffer that grows by doubling, its copy, and the exchange. */
  private static final int COST_OF_BYTE = 4;

  /** The same at two bytes for each, and then up to three when it is encoded. */
  private static final int COST_OF_CHAR = 12;

  private final int maxSize;
  private final MemoryBudget budget;
  private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private StringBuilder text = new StringBuilder();
  private long taken;

  HeldBody(int maxSize, MemoryBudget budget) {
    this.maxSize = maxSize;
    this.budget = budget;
  }

  /** Returns how many bytes or characters there are. */
  int size() {
    return bytes.size() + text.length();
  }

  void add(byte[] source, int offset, int length) throws SxgException {
    makeRoom(length, COST_OF_BYTE);
    bytes.write(source, offset, length);
  }

  void add(CharSequence source) throws SxgException {
    makeRoom(source.length(), COST_OF_CHAR);
    text.append(source);
  }

  byte[] encoded(String charset) throws SxgException {
    byte[] body =
        text.isEmpty() ? bytes.toByteArray() : text.toString().getBytes(Charset.forName(charset));
    checkSize(body.length);
    return body;
  }

  void writeTo(OutputStream out, int from, int to) throws IOException {
    out.write(bytes.toByteArray(), from, to - from);
  }

  void writeTo(Writer out, int from, int to) throws IOException {
    out.write(text.substring(from, to));
  }

  void clear() {
    bytes = new ByteArrayOutputStream();
    text = new StringBuilder();
    budget.giveBack(taken);
    taken = 0;
  }

  void checkSize(long size) throws SxgException {
    if (size > maxSize) {
      throw new SxgException(
          SigningFilter.OVER_LIMIT,
          "the body is over " + maxSize + " bytes",
          "raise the largest body size, or leave the path out");
    }
  }

  private void makeRoom(long length, int cost) throws SxgException {
    checkSize(size() + length);
    if (!budget.tryTake(length * cost)) {
      throw new SxgException(
          SigningFilter.OVER_LIMIT,
          "the bodies that are being held fill the memory budget",
          "raise the budget, or put a cache in front");
    }
    taken += length * cost;
  }
}
