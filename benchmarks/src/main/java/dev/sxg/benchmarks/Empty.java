package dev.sxg.benchmarks;

/** The least that a Java program can cost. */
public final class Empty {
  private Empty() {}

  public static void main(String[] args) {}
}
